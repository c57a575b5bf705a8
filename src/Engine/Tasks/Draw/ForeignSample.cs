using Sampling.Engine.Analysis.Drawing;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>A sample that was drawn elsewhere, and that the config's design is said to have given.</summary>
internal sealed class ForeignSample(StudyRun run, DrawnSample drawn)
{
    private const double MostListedUnits = 1e7;

    // A random size is refused if the design comes so far from its mean less often than this.
    private const double LeastChanceOfSize = 1e-9;

    private ISampler Sampler => drawn.Design.Sampler;

    private Sample Sample => drawn.Sample;

    /// <summary>Why the design cannot have drawn the sample, as a clause; null if it may have.</summary>
    /// <remarks>No estimate from a purposive design rests on how its sample came about.</remarks>
    public string? Flaw() =>
        Sampler.ExpectedCounts() is null
            ? null
            : Sampler.As<ISampleCheck>()?.Flaw(Sample) ?? MissingCertaintyUnit() ?? FarSize() ?? NotAmongItsSamples();

    /// <summary>Says which sample the estimates rest on, and how well it is spread.</summary>
    public void Describe(string file, TaskResult result)
    {
        var size = SiteSummary.Size(run, Sample);
        var text = $"The sample is the {size} in '{file}', taken as drawn by {drawn.Design.Design.Id}.";
        var hasProbabilities = Sampler.As<IInclusionProbabilities>() is not null;
        if (hasProbabilities && ProbabilitySummary.SpatialBalance(run.Frame, drawn, run.Options.Threads) is { } balance)
        {
            run.Diagnostics.Record("spatial_balance", balance);
            text += $" {DrawSummary.Balance(balance)}";
        }

        result.Blocks.Add(new TextBlock(text));
    }

    private string? MissingCertaintyUnit()
    {
        if (Sampler.As<IInclusionProbabilities>() is not { AreExact: true, InclusionProbabilities: var probabilities })
        {
            return null;
        }

        for (var unit = 0; unit < probabilities.Length; unit++)
        {
            if (probabilities[unit] == 1 && Sample.Units.BinarySearch(unit) < 0)
            {
                return $"it lacks the unit '{run.Frame.Id(unit)}', whose probability is 1. "
                    + "List every unit that was drawn, whether it was measured or not";
            }
        }

        return null;
    }

    // Chernoff's bound for a sum of independent inclusions, which has the same form in either tail.
    private string? FarSize()
    {
        if (Sampler.As<IIndependentInclusions>() is null)
        {
            return null;
        }

        var expected = Sampler.ExpectedCounts()!.Value.Sum();
        var size = Sample.Count;
        var logChance = size == 0 ? -expected : size - expected - (size * Math.Log(size / expected));
        return logChance < Math.Log(LeastChanceOfSize)
            ? $"it has {Rounding.Count(size)} units where the design draws about {Rounding.Significant(expected)}"
            : null;
    }

    private string? NotAmongItsSamples() => MayBeDrawn() ? null : "none of the design's samples has just these units";

    private bool MayBeDrawn()
    {
        if (Sampler.As<ISampleProbability>() is { } known)
        {
            return !double.IsNegativeInfinity(known.LogProbability(Sample));
        }

        if (Sampler.As<IEnumerableSupport>() is { } listed && listed.SupportSize * Sample.Count <= MostListedUnits)
        {
            return listed.Support().Any(possible => possible.Sample.Units.SequenceEqual(Sample.Units));
        }

        return true;
    }
}
