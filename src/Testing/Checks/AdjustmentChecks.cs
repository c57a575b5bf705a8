using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;

namespace Sampling.Testing;

/// <summary>Tries an adjustment on a simple random sample of which every seventh row did not respond.</summary>
internal static class AdjustmentChecks
{
    private const int StandardUnits = 240;

    // A step may stretch its residuals a little, to allow for what it estimated.
    private const double MostLinearisationError = 0.1;

    public static void Run(Configured<IAdjustment> component, CheckCase check, Findings findings)
    {
        var (prepared, weights) = Prepare(component, check);

        // The wrapper blames the plugin for weights that break the contract.
        var isSound = findings.Claim("finite weights, the same each time, and none for a row that had none", () =>
            prepared.Adjust(weights.SetItem(0, 0)).Weights.SequenceEqual(prepared.Adjust(weights.SetItem(0, 0)).Weights)
                ? null
                : "two calls disagreed"
        );
        if (!isSound)
        {
            return;
        }

        if (prepared.Adjust(weights) is { Linearise: not null } step)
        {
            findings.Claim("a linearisation that agrees with the weights", () =>
                LinearisationFault(prepared, weights, step)
            );
        }

        findings.Claim("thread safety", () =>
            Threads.Disagreement(
                Math.Min(weights.Length, 20),
                row => prepared.Adjust(weights.SetItem(row, 1.1 * weights[row])).Weights,
                (a, b) => a.SequenceEqual(b)
            )
        );
    }

    public static ImmutableArray<double> Weights(Configured<IAdjustment> component, CheckCase check)
    {
        var (prepared, weights) = Prepare(component, check);
        return prepared.Adjust(weights).Weights;
    }

    private static (IPreparedAdjustment Step, ImmutableArray<double> DesignWeights) Prepare(
        Configured<IAdjustment> component,
        CheckCase check
    )
    {
        var frame = check.Frame is null ? Setting.Standard(StandardUnits) : Setting.For(check).First().Frame;
        var size = Math.Min(check.N ?? (frame.Count / 2), NumericalStep.MostRows);
        var sampler = new SimpleSampler(frame.Count, size);
        var sample = sampler.Draw(new(1, "check adjustment"));
        ImmutableArray<bool> responded = [.. Enumerable.Range(0, size).Select(row => row % 7 != 3)];
        ImmutableArray<double> weights = [.. Enumerable.Repeat((double)frame.Count / size, size)];
        var prepared = CheckedAdjustment.Prepare(component, new(frame, sampler, sample, responded));
        return (prepared, weights);
    }

    private static string? LinearisationFault(
        IPreparedAdjustment prepared,
        ImmutableArray<double> weights,
        AdjustedWeights step
    )
    {
        var random = new RandomSource(1, "check values");
        ImmutableArray<double> contributions = [.. step.Weights.Select(weight => weight * (1 + random.NextGaussian()))];
        var stated = step.Linearise!(contributions).Contributions;
        var repeated = step.InReplicates ?? prepared;
        var numerical = new NumericalStep(repeated, weights, step.Weights).Linearise(contributions).Contributions;
        if (stated.IsDefault || stated.Length != numerical.Length)
        {
            return "it did not give one contribution for each row";
        }

        var error = Math.Sqrt(
            stated.Zip(numerical, (own, found) => Math.Pow(own - found, 2)).Sum()
                / numerical.Sum(found => found * found)
        );
        return error <= MostLinearisationError
            ? null
            : Invariant($"it is {error:P0} off what changing the weights does, so standard errors would be wrong");
    }

    private sealed class SimpleSampler(int units, int size) : ISampler, IInclusionProbabilities
    {
        public SamplerTraits Traits { get; } = new() { FixedSize = size };

        public ImmutableArray<double> InclusionProbabilities { get; } =
        [.. Enumerable.Repeat((double)size / units, units)];

        public Sample Draw(RandomSource random) => new(random.Choose(units, size));
    }
}
