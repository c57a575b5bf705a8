namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The estimated variance of a total, through the design and every adjustment.</summary>
/// <param name="Variance">The variance, with its degrees of freedom.</param>
/// <param name="Contributions">The contribution of each row of the drawn sample; empty under a model.</param>
internal sealed record SamplingError(VarianceEstimate Variance, ImmutableArray<double> Contributions)
{
    /// <param name="sample">The sample.</param>
    /// <param name="point">The estimate from the rows in use. Its replicates take a factor for each drawn row.</param>
    /// <exception cref="NotApplicableException">The sample gives no variance.</exception>
    public static SamplingError Of(WeightedSample sample, PointEstimate point)
    {
        var design = sample.Plan.Variance;
        if (design.IsModelBased)
        {
            return new(design.Estimate(sample.Used, point), []);
        }

        if (sample.Steps is not { } steps)
        {
            return new(design.Estimate(sample.Used, point), sample.Rows is null ? point.Contributions : []);
        }

        var linearised = steps.Linearise(OfDrawnRows(sample, point.Contributions));
        var sampling = design.Estimate(
            sample.Drawn,
            point with
            {
                Contributions = linearised.Contributions,
                Values = [],
            }
        );
        var variance = new VarianceEstimate(
            sampling.Variance + ResponseVariance(sample, linearised.ResponseVariances),
            Math.Min(sampling.DegreesOfFreedom, linearised.DegreesOfFreedom)
        );
        return new(variance, linearised.Contributions);
    }

    private static ImmutableArray<double> OfDrawnRows(WeightedSample sample, ImmutableArray<double> contributions)
    {
        if (contributions.IsDefault || contributions.Length != sample.Used.Count)
        {
            throw new NotApplicableException(
                "this estimator has no design-based variance. Use the variance estimator 'model'."
            );
        }

        var usedRows = Enumerable.Range(0, sample.Drawn.Count).Select(sample.UsedRowOf);
        return [.. usedRows.Select(row => row < 0 ? 0 : contributions[row])];
    }

    // The share of the variance due to response that the design's finite population correction took out is put back.
    private static double ResponseVariance(WeightedSample sample, ImmutableArray<double> variances)
    {
        var stages = sample.Plan.Variance as IStageVariance;
        var counts = sample.Plan.Counts!.Value;
        var sum = 0.0;
        foreach (var (row, unit) in sample.Drawn.Units.Index().Where(entry => variances[entry.Index] != 0))
        {
            sum += (stages?.LaterStageShare(unit) ?? Math.Min(1, counts[unit])) * variances[row];
        }

        return sum;
    }
}
