namespace Sampling.Estimators;

/// <summary>
/// Weights each distinct sampled unit by the inverse of its inclusion probability, which is unbiased under any
/// probability design.
/// </summary>
[Component(
    "horvitz-thompson",
    Aliases = ["ht"],
    Citation = "Horvitz and Thompson (1952)",
    Title = "the Horvitz–Thompson estimator"
)]
public sealed class HorvitzThompson : IEstimator
{
    public IPreparedEstimator Prepare(EstimationContext context) =>
        new Expansion(
            new(context.RequireInclusionProbabilities(), context),
            exact: context.Sampler.As<IInclusionProbabilities>()!.AreExact,
            distinctOnly: context.Sampler.Traits.WithReplacement
        );
}
