namespace Sampling.Estimators;

/// <summary>
/// Weights each draw by the inverse of its unit's expected number of draws, which is unbiased under sampling with
/// replacement.
/// </summary>
[Component(
    "hansen-hurwitz",
    Aliases = ["hh"],
    Citation = "Hansen and Hurwitz (1943)",
    Title = "the Hansen–Hurwitz estimator"
)]
public sealed class HansenHurwitz : IEstimator
{
    public IPreparedEstimator Prepare(EstimationContext context) =>
        new Expansion(
            new(context.RequireExpectedCounts(), context),
            exact: context.Sampler.As<IInclusionProbabilities>()?.AreExact ?? true,
            distinctOnly: false
        );
}
