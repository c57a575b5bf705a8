namespace Sampling.Estimators;

/// <summary>
/// For a random sample size: the local-mean variance of a spread design, or else the high-entropy one, plus the error
/// due to the size.
/// </summary>
[Component(Id, Title = "the local-mean variance estimator, corrected for the random size")]
public sealed class SizeCorrectedVariance(SizeCorrectedVariance.Options options) : IVarianceEstimator
{
    private const string Id = "size-corrected";

    /// <param name="Neighbours">
    /// Under a spread design, how many nearest sampled units join a unit in its local mean.
    /// </param>
    public sealed record Options([Range(1, 1000)] int Neighbours = LocalMeans.DefaultNeighbours);

    public IPreparedVariance Prepare(EstimationContext context) =>
        OneStageVariance.Through(this, context, () =>
            new Prepared(
                OneStageVariance.WithoutReplacement(context, Id),
                context.Sampler.As<ISpread>() is { } spread ? new(spread.Space, options.Neighbours) : null
            )
        );

    private sealed class Prepared(ImmutableArray<double> probabilities, LocalMeans? local)
        : OneStageVariance(probabilities)
    {
        protected override double Variance(RandomRows rows) =>
            (local?.Variance(rows) ?? HighEntropyVariance.Of(rows)) + SizeError(rows);
    }
}
