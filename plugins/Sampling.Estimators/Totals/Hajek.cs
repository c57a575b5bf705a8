namespace Sampling.Estimators;

/// <summary>
/// Takes the design-weighted mean of the sample, which is steadier than Horvitz–Thompson when the weights' sum varies.
/// </summary>
[Component("hajek", Citation = "Hájek (1971)", Title = "the weighted mean")]
public sealed class Hajek : IEstimator
{
    public IPreparedEstimator Prepare(EstimationContext context) =>
        new WeightedRatio(new(context.RequireExpectedCounts(), context), null);
}
