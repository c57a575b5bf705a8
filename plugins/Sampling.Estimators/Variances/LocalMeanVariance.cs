namespace Sampling.Estimators;

/// <summary>
/// Compares each sampled unit with its nearest sampled neighbours, and so credits a spread sample with the trend that
/// it removes.
/// </summary>
[Component(
    Id,
    Aliases = ["local-neighbourhood"],
    Citation = "Grafström and Schelin (2014)",
    Title = "the local-mean variance estimator"
)]
public sealed class LocalMeanVariance(LocalMeanVariance.Options options) : IVarianceEstimator
{
    private const string Id = "local-mean";

    /// <param name="Neighbours">
    /// How many nearest sampled units join a unit in its local mean, with any that tie. More are steadier, and more
    /// cautious.
    /// </param>
    public sealed record Options([Range(1, 1000)] int Neighbours = LocalMeans.DefaultNeighbours);

    public IPreparedVariance Prepare(EstimationContext context) => OneStageVariance.Through(this, context, () =>
        {
            OneStageVariance.WarnIfSizeMatters(context, Id);
            var probabilities = OneStageVariance.SampledFractions(context, Id);
            return new Prepared(
                probabilities,
                new(context.Sampler.As<ISpread>()?.Space ?? context.Frame.Space, options.Neighbours)
            );
        });

    private sealed class Prepared(ImmutableArray<double> probabilities, LocalMeans local)
        : OneStageVariance(probabilities)
    {
        protected override double Variance(RandomRows rows) => local.Variance(rows);

        protected override bool TryAddSquares(RandomRows rows, SquareSum squares)
        {
            local.AddSquares(rows, squares);
            return true;
        }
    }
}
