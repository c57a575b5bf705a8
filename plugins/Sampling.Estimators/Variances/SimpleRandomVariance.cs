namespace Sampling.Estimators;

/// <summary>
/// The variance formula of simple random sampling without replacement, with the finite population correction.
/// </summary>
[Component(Id, Citation = "Cochran (1977)", Title = "the formula of simple random sampling")]
public sealed class SimpleRandomVariance : IVarianceEstimator
{
    private const string Id = "simple-random";

    public IPreparedVariance Prepare(EstimationContext context) => OneStageVariance.Through(this, context, () =>
        {
            var probabilities = OneStageVariance.SampledFractions(context, Id);
            OneStageVariance.WarnIfSizeMatters(context, Id);
            return Inclusion.AreEqual(probabilities)
                ? new Prepared(probabilities, context.Sampler.Traits.Variance == Id)
                : throw new NotApplicableException(
                    $"the variance estimator '{Id}' needs equal probabilities. "
                        + "'high-entropy' is its form for unequal ones."
                );
        });

    private sealed class Prepared(ImmutableArray<double> probabilities, bool designIsSimpleRandom)
        : OneStageVariance(probabilities)
    {
        public override bool IsDesignUnbiased => designIsSimpleRandom;

        protected override double Variance(RandomRows rows) => (1 - rows.Probabilities[0]) * rows.IndependentVariance();

        protected override bool TryAddSquares(RandomRows rows, SquareSum squares)
        {
            rows.AddIndependentVariance(squares, 1 - rows.Probabilities[0]);
            return true;
        }
    }
}
