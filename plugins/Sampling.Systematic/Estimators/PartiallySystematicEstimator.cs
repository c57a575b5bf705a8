namespace Sampling.Systematic;

/// <summary>A weighted average of the means of the two parts of a partially systematic sample.</summary>
[Component(Id, Aliases = ["pss"], Citation = "Zinger (1980)", Title = "a weighted average of the two parts' means")]
public sealed class PartiallySystematicEstimator(PartiallySystematicEstimator.Options options) : IEstimator
{
    internal const string Id = "partially-systematic";

    /// <param name="Beta">
    /// The weight of the random part's mean. From (k − 1)/2k upwards, Wu's variance estimate is never negative.
    /// </param>
    public sealed record Options(
        [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)] double Beta = 0.5
    );

    public IPreparedEstimator Prepare(EstimationContext context) =>
        new PartMeans(PartialSampler.Of(context, Id), options.Beta);
}

/// <summary>The estimator of Naidoo (2013, eq. 6.40) for one design.</summary>
internal sealed class PartMeans(PartialSampler design, double beta)
    : IPreparedEstimator,
        ILinearEstimator,
        IWeightMoments
{
    public double Beta => beta;

    public double SystematicWeight { get; } = design.Count * (1 - beta) / design.SystematicSize;

    public double RandomWeight { get; } = design.Count * beta / design.RandomSize;

    public bool IsDesignUnbiased => true;

    public string Variance => WuVariance.Id;

    public void Weights(Sample sample, Span<double> weights)
    {
        var systematic = design.SystematicRows(sample);
        for (var row = 0; row < sample.Count; row++)
        {
            weights[row] = systematic[row] ? SystematicWeight : RandomWeight;
        }
    }

    public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
    {
        var contributions = new double[sample.Count];
        Weights(sample, contributions);
        for (var row = 0; row < contributions.Length; row++)
        {
            contributions[row] *= values[row];
        }

        return new(contributions.Sum(), contributions.Freeze());
    }

    public double ExpectedWeight(int unit) => 1;

    public double ExpectedWeightProduct(int first, int second) =>
        first == second
            ? ((1 - beta) * SystematicWeight) + (beta * RandomWeight)
            : design.ExpectedProduct(first, second, SystematicWeight, RandomWeight);
}
