using System.Security.Cryptography;
using System.Text;
using Sampling.Engine.Core.Components;

namespace Sampling.Testing;

/// <summary>A digest of what a component gives for fixed inputs, to compare between two processes.</summary>
internal static class Fingerprint
{
    private const int Samples = 20,
        MostUnits = 24;

    /// <summary>The digest on the first frame that the component takes; null if there is nothing to compare.</summary>
    public static string? Of(CheckCase check)
    {
        var settings = Setting.For(check, small: true).Concat(Setting.For(check)).Where(setting => !setting.IsEdge);
        foreach (var setting in settings)
        {
            try
            {
                return Results(check, setting) is { } results ? Digest(results) : null;
            }
            catch (InputException)
            {
                // The next frame may suit it.
            }
        }

        return null;
    }

    private static string Digest(IEnumerable<object> results)
    {
        var text = string.Join('\n', results.Select(result => Invariant($"{result}")));
        return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(text)));
    }

    private static IEnumerable<object>? Results(CheckCase check, Setting setting) =>
        check switch
        {
            { Adjustment: { } adjustment } => AdjustmentChecks.Weights(adjustment, check).Cast<object>(),
            { Estimates: true } => Estimated(check, setting),
            { Design: { } design } => Drawn(new(design, setting.Context)),
            { Correlation: { } model } => OfPairs(model.Value.Prepare(setting.Frame).Between, setting),
            { Weights: { } rule } => WeightRuleChecks.Weights(rule.Value, setting).Cast<object>(),
            { Probabilities: { } rule } => rule.Value.Compute(setting.Context).Values.Cast<object>(),
            { Distance: { } distance } => OfPairs(distance.Value.Prepare(setting.Frame).Between, setting),
            { Allocation: { } allocation } => allocation
                .Value.Allocate(PartChecks.Allocating(allocation.Value, setting))
                .Cast<object>(),
            { Task: { } task } => TaskChecks.Digests(task.Value, setting),
            _ => null,
        };

    private static IEnumerable<object> Drawn(PreparedDesign design) =>
        design.Draw(1, "check", 0, Samples).Select(sample => string.Join(' ', [.. sample.Units, .. sample.Reserve]));

    private static IEnumerable<object> Estimated(CheckCase check, Setting setting)
    {
        var sampler = EstimatorChecks.Samplers(check, setting)[0];
        var context = new EstimationContext(setting.Frame, sampler) { Model = setting.Model };
        var estimator = check.Estimator?.Value.Prepare(context) ?? new Expansion(context.RequireExpectedCounts());
        var variance = check.Variance?.Value.Prepare(context with { Estimator = estimator });
        for (var index = 0; index < Samples; index++)
        {
            var random = new RandomSource(1, "check", index);
            var sample = sampler.Draw(random);
            var point = Estimates.AsTasksGive(
                estimator,
                sample,
                [.. sample.Units.Select(_ => 10 + random.NextDouble())]
            );
            yield return variance?.Estimate(sample, point).Variance ?? point.Total;
        }
    }

    private static IEnumerable<object> OfPairs(Func<int, int, double> between, Setting setting)
    {
        var units = Math.Min(setting.Frame.Count, MostUnits);
        return Enumerable.Range(0, units * units).Select(cell => (object)between(cell / units, cell % units));
    }
}
