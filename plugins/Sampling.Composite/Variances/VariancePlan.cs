namespace Sampling.Composite;

/// <summary>What to do about a stratum whose sample is one unit or cluster, and so gives no variance.</summary>
public enum LonelyRemedy
{
    /// <summary>Stop with a message.</summary>
    Refuse,

    /// <summary>Pair such strata, and take the difference within each pair for sampling error.</summary>
    Collapse,

    /// <summary>Take the stratum's departure from the mean first-stage unit for sampling error.</summary>
    Centre,

    /// <summary>Give it the mean variance of the other strata.</summary>
    Average,

    /// <summary>Treat its unit as a certainty, which adds nothing.</summary>
    Certainty,
}

/// <summary>The variance estimators for the parts of a design. Null leaves a part to its own default.</summary>
internal sealed record VariancePlan(
    IComponentFactory Components,
    IVarianceEstimator? FirstStage,
    IVarianceEstimator? LaterStages,
    LonelyRemedy Lonely
)
{
    private Dictionary<string, IVarianceEstimator> Defaults { get; } = [];

    /// <summary>The plan within the clusters of the first stage.</summary>
    public VariancePlan Later => this with { FirstStage = LaterStages };

    public IPreparedVariance Prepare(EstimationContext context)
    {
        context.RequireExpectedCounts();
        if (context.Sampler.As<IStatedStages>() is { } stated)
        {
            return new SumOverStatedStages(stated, this, context);
        }

        var own = context.Sampler.DefaultVariance();
        if (context.Sampler.As<CompositeSampler>() is not { } composite)
        {
            return (FirstStage ?? Create(own)).Prepare(context);
        }

        var plan =
            FirstStage is null && own is not (StratifiedVariance.Id or MultistageVariance.Id)
                ? this with
                {
                    FirstStage = Create(own),
                }
                : this;
        return composite.PrepareVariance(plan, context);
    }

    /// <summary>The variance estimator of a part, or null if chance plays no role in it.</summary>
    public IPreparedVariance? Prepare(Part? part, EstimationContext whole) =>
        part is null || (!part.Sampler.Traits.WithReplacement && part.Counts?.All(count => count is 0 or 1) == true)
            ? null
            : Prepare(part.Within(whole));

    /// <summary>The share of a unit's later-stage variance that a part's variance estimator leaves out.</summary>
    public static double LaterStageShare(IPreparedVariance? variance, Part part, int unit) =>
        (variance as IStageVariance)?.LaterStageShare(unit)
        ?? (part.Sampler.Traits.WithReplacement ? 0 : part.Counts!.Value[unit]);

    public static void RequireContributions(Sample sample, PointEstimate estimate)
    {
        if (estimate.Contributions.IsDefault || estimate.Contributions.Length != sample.Count)
        {
            throw new NotApplicableException(
                "this estimator has no design-based variance. Use the variance estimator 'model'."
            );
        }
    }

    private IVarianceEstimator Create(string specification)
    {
        lock (Defaults)
        {
            if (!Defaults.TryGetValue(specification, out var estimator))
            {
                estimator = Components.Create<IVarianceEstimator>(specification);
                Defaults[specification] = estimator;
            }

            return estimator;
        }
    }
}
