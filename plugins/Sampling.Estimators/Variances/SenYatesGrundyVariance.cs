namespace Sampling.Estimators;

/// <summary>
/// The unbiased variance estimator of a design of fixed size, from squared differences and joint inclusion
/// probabilities.
/// </summary>
[Component(
    Id,
    Aliases = ["syg"],
    Citation = "Sen (1953); Yates and Grundy (1953)",
    Title = "the Sen–Yates–Grundy variance estimator"
)]
public sealed class SenYatesGrundyVariance : IVarianceEstimator
{
    private const string Id = "sen-yates-grundy";

    public IPreparedVariance Prepare(EstimationContext context)
    {
        OneStageVariance.WithoutReplacement(context, Id);
        return context.Sampler.Traits.FixedSize is not null
            ? new Prepared(context)
            : throw new NotApplicableException(
                $"the variance estimator '{Id}' needs a fixed sample size, and this design's is random. "
                    + "Use 'horvitz-thompson'."
            );
    }

    private sealed class Prepared(EstimationContext context) : PairwiseVariance(context, Id)
    {
        protected override double Variance(RandomRows rows)
        {
            var sum = 0.0;
            for (var first = 1; first < rows.Count; first++)
            {
                for (var second = 0; second < first; second++)
                {
                    var gap = rows.Terms[first] - rows.Terms[second];
                    sum -= Dependence(rows, first, second) * gap * gap;
                }
            }

            return sum;
        }
    }
}
