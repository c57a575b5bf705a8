namespace Sampling.Engine.Analysis.Estimation;

internal enum FirstStageForm
{
    /// <summary>The weights always sum to N, as with a fixed number of single units from each stratum.</summary>
    SelfWeighting,

    /// <summary>Equal within strata, but with clusters or a random size.</summary>
    EqualWithinStrata,
    Unequal,
}

/// <summary>Tells how the probabilities of a design's primary units vary, which decides how to estimate a mean.</summary>
internal static class FirstStageProbabilities
{
    private const double Tolerance = 1e-9;
    private const int MostProbabilities = 4;
    private const int Probes = 16;

    public static FirstStageForm Of(EstimationContext context)
    {
        // The mean of an area or a length is the weighted one, whatever the design.
        if (context.Frame.Measures is not null)
        {
            return FirstStageForm.EqualWithinStrata;
        }

        var sampler = context.Sampler;
        var primaryOf = FirstStage.PrimaryUnitsOf(sampler);
        var sumsToN = sampler.Traits.FixedSize is not null;
        Dictionary<long, double> ofStrata = [];
        PrimaryUnit last = default;
        for (var unit = 0; unit < context.Frame.Count; unit++)
        {
            var primary = primaryOf(unit);
            sumsToN &= primary is { Size: 1, ExpectedCount: > 0 };
            var isAsLast = primary.Stratum == last.Stratum && primary.ExpectedCount == last.ExpectedCount;
            if (isAsLast || primary.IsCertain || primary.ExpectedCount == 0)
            {
                continue;
            }

            last = primary;
            if (
                !ofStrata.TryAdd(primary.Stratum, primary.ExpectedCount)
                && Math.Abs(ofStrata[primary.Stratum] - primary.ExpectedCount) > Tolerance * primary.ExpectedCount
            )
            {
                return DrawsWeightsThatSumToN(context) ? FirstStageForm.SelfWeighting : FirstStageForm.Unequal;
            }
        }

        return sumsToN ? FirstStageForm.SelfWeighting : FirstStageForm.EqualWithinStrata;
    }

    // A design that takes a fixed number from each of some blocks is stratified in all but name. It has few different
    // probabilities, and its weights sum to N in every sample, which no other design's do so many times running.
    private static bool DrawsWeightsThatSumToN(EstimationContext context)
    {
        var sampler = context.Sampler;
        var counts = sampler.ExpectedCounts()!.Value;
        if (sampler.Traits.FixedSize is null || counts.Distinct().Skip(MostProbabilities).Any())
        {
            return false;
        }

        bool SumsToN(int probe)
        {
            var sum = sampler.Draw(new(0, "weights", probe)).Units.Sum(unit => 1 / counts[unit]);
            return Math.Abs(sum - counts.Length) <= Tolerance * counts.Length;
        }

        return Enumerable.Range(0, Probes).All(SumsToN);
    }
}
