namespace Sampling.Estimators;

/// <summary>
/// Treats the first-stage units as independent draws: unbiased with replacement, and usually too large without.
/// </summary>
[Component(
    "with-replacement",
    Aliases = ["ultimate-cluster"],
    Citation = "Hansen and Hurwitz (1943)",
    Title = "the with-replacement variance estimator"
)]
public sealed class WithReplacementVariance : IVarianceEstimator
{
    public IPreparedVariance Prepare(EstimationContext context) =>
        OneStageVariance.Through(this, context, () => new Prepared(context.RequireExpectedCounts(), context.Sampler));

    private sealed class Prepared(ImmutableArray<double> counts, ISampler sampler)
        : OneStageVariance(counts, sampler.Traits.WithReplacement),
            IStageVariance
    {
        // A design that repeats units but names another formula, as one of whole systematic samples does, has dependent
        // rows.
        public override bool IsDesignUnbiased =>
            sampler.Traits is { WithReplacement: true, FixedSize: not null }
            && sampler.DefaultVariance() == StandardIds.GeneralVariance;

        public double LaterStageShare(int unit) => IsRandom(unit) ? 0 : 1;

        protected override double Variance(RandomRows rows) =>
            rows.IndependentVariance() + (sampler.Traits.FixedSize is null ? SizeError(rows) : 0);

        protected override bool TryAddSquares(RandomRows rows, SquareSum squares)
        {
            rows.AddIndependentVariance(squares, 1);
            return sampler.Traits.FixedSize is not null;
        }
    }
}
