namespace Sampling.Composite;

/// <summary>
/// Sums the variances of the strata, each by the estimator that suits its design, with a choice of remedies for a
/// lonely stratum.
/// </summary>
[Component(Id, Title = "the stratified variance estimator")]
public sealed class StratifiedVariance(StratifiedVariance.Options options, IComponentFactory components)
    : IVarianceEstimator
{
    internal const string Id = "stratified";

    /// <param name="Within">
    /// The variance estimator for the first-stage units of each stratum. By default that of the stratum's design.
    /// </param>
    /// <param name="Lonely">
    /// What to do about a stratum with one sampled unit or cluster: refuse, collapse, centre, average or certainty.
    /// </param>
    public sealed record Options(IVarianceEstimator? Within = null, LonelyRemedy Lonely = LonelyRemedy.Refuse);

    public IPreparedVariance Prepare(EstimationContext context) =>
        context.Sampler.As<CompositeSampler>() is not null || context.Sampler.As<IStatedStages>() is not null
            ? new VariancePlan(components, options.Within, null, options.Lonely).Prepare(context)
            : throw new NotApplicableException(
                $"the variance estimator '{Id}' needs a design with strata. Use '{context.Sampler.DefaultVariance()}'."
            );
}
