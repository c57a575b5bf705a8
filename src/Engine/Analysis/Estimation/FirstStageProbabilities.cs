namespace Sampling.Engine.Analysis.Estimation;

internal enum FirstStageForm
{
    /// <summary>Equal within strata, with single units and a fixed size, so that the weights always sum to N.</summary>
    SelfWeighting,

    /// <summary>Equal within strata, but with clusters or a random size.</summary>
    EqualWithinStrata,
    Unequal,
}

/// <summary>Tells how the probabilities of a design's primary units vary, which decides how to estimate a mean.</summary>
internal static class FirstStageProbabilities
{
    private const double Tolerance = 1e-9;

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
                return FirstStageForm.Unequal;
            }
        }

        return sumsToN ? FirstStageForm.SelfWeighting : FirstStageForm.EqualWithinStrata;
    }
}
