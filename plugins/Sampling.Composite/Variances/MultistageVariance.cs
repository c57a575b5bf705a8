namespace Sampling.Composite;

/// <summary>
/// Adds to the variance between clusters the part of the variance within them that it leaves out, through every stage.
/// </summary>
[Component(Id, Citation = "Rao (1975)", Title = "the multistage variance estimator")]
public sealed class MultistageVariance(MultistageVariance.Options options, IComponentFactory components)
    : IVarianceEstimator,
        IComposedVariance
{
    internal const string Id = "multistage";

    /// <param name="Between">
    /// The variance estimator for the first stage. By default that of the design which selects the clusters.
    /// </param>
    /// <param name="Within">
    /// The variance estimator for the later stages. By default that of each stage's design.
    /// </param>
    /// <param name="Lonely">
    /// What to do about a stratum with one sampled unit or cluster: refuse, collapse, centre, average or certainty.
    /// </param>
    public sealed record Options(
        IVarianceEstimator? Between = null,
        IVarianceEstimator? Within = null,
        LonelyRemedy Lonely = LonelyRemedy.Refuse
    );

    public IPreparedVariance Compose(IVarianceEstimator firstStage, EstimationContext context) =>
        new VariancePlan(components, firstStage, options.Within, options.Lonely).Prepare(context);

    public IPreparedVariance Prepare(EstimationContext context) =>
        context.Sampler.As<CompositeSampler>() is not null || context.Sampler.As<IStatedStages>() is not null
            ? new VariancePlan(components, options.Between, options.Within, options.Lonely).Prepare(context)
            : throw new NotApplicableException(
                $"the variance estimator '{Id}' needs a design with clusters. "
                    + $"Use '{context.Sampler.DefaultVariance()}'."
            );
}
