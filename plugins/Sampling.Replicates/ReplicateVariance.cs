namespace Sampling.Replicates;

/// <summary>A variance from the estimates of a sample's replicates.</summary>
/// <param name="replicatesOf">Makes the replicates of a sample.</param>
/// <param name="uncounted">The share of a unit's later-stage variance that they leave out.</param>
internal sealed class ReplicateVariance(Func<Sample, ReplicateFactors> replicatesOf, Func<int, double> uncounted)
    : IPreparedVariance,
        IReplicates,
        IStageVariance
{
    /// <summary>For a method that varies the primary units within their strata.</summary>
    /// <param name="context">The design.</param>
    /// <param name="corrects">Whether to apply the first stage's finite population correction.</param>
    /// <param name="replicatesOf">Makes the replicates of a sample's primary units.</param>
    public static ReplicateVariance OfPrimaryUnits(
        EstimationContext context,
        bool corrects,
        Func<PrimaryStrata, ReplicateFactors> replicatesOf
    )
    {
        // The points of an area or a length stand for endlessly many.
        corrects &= context.Frame.Measures is null;
        var primaryOf = FirstStage.PrimaryUnitsOf(context.Sampler);
        double Uncounted(int unit) => corrects || primaryOf(unit).IsCertain ? 1 - primaryOf(unit).Unsampled : 0;
        return new(sample => replicatesOf(new(context, sample, corrects)), Uncounted);
    }

    public ReplicateFactors Of(Sample sample) => replicatesOf(sample);

    public double LaterStageShare(int unit) => uncounted(unit);

    public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
    {
        var repeat = estimate.Repeat
            ?? throw new NotApplicableException(
                "replicates change the design weights, and this estimator uses none. Use the variance estimator 'model'."
            );
        var replicates = Of(sample);
        var totals = new double[replicates.Count];
        for (var replicate = 0; replicate < totals.Length; replicate++)
        {
            var factors = new double[sample.Count];
            replicates.Write(replicate, factors);
            totals[replicate] = repeat(factors.Freeze());
        }

        var centre = replicates.CentresOnMean ? totals.Average() : estimate.Total;
        var squares = totals.Select(
            (total, replicate) => replicates.Coefficient(replicate) * Math.Pow(total - centre, 2)
        );
        return new(squares.Sum(), replicates.DegreesOfFreedom);
    }
}
