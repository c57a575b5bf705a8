using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>A sampler that stands for one sample, whose variance follows from that sample's own stages.</summary>
internal abstract class StagedDesign
    : ISampler,
        IInclusionProbabilities,
        IStatedStages,
        IStrata,
        IPrimaryUnits,
        IComposedVariance
{
    private readonly ComponentFactory _components;

    /// <param name="sample">The sample.</param>
    /// <param name="stages">Its stages.</param>
    /// <param name="variance">The variance estimator that suits it, or null for that of its stages.</param>
    /// <param name="components">The installed components.</param>
    protected StagedDesign(
        Sample sample,
        IReadOnlyList<StatedStage> stages,
        string? variance,
        ComponentFactory components
    )
    {
        _components = components;
        Sample = sample;
        Stages = stages;
        HasLoneUnits = variance is null && stages.Skip(1).Any(HasLoneUnit);
        var hasClusters = stages.Count > 1 || stages[0].Count < sample.Count;
        var ofStages = hasClusters ? StandardIds.StagedVariance : StandardIds.StratifiedVariance;
        Traits = new()
        {
            FixedSize = sample.Count,
            Variance = variance ?? (HasLoneUnits ? StandardIds.GeneralVariance : ofStages),
        };
    }

    public Sample Sample { get; }

    public IReadOnlyList<StatedStage> Stages { get; }

    public SamplerTraits Traits { get; }

    /// <summary>
    /// Whether some cluster has one sampled unit of several. That says nothing of the variance within it, and the
    /// default is then the with-replacement form, which does without.
    /// </summary>
    public bool HasLoneUnits { get; }

    public abstract ImmutableArray<double> InclusionProbabilities { get; }

    public abstract string StratumOf(int unit);

    public abstract PrimaryUnit PrimaryUnitOf(int unit);

    public string DrawOf(Sample sample, int row) => "";

    public Sample Draw(RandomSource random) => throw new NotSupportedException("The sample is already drawn.");

    public IPreparedVariance Compose(IVarianceEstimator firstStage, EstimationContext context) =>
        ((IComposedVariance)_components.Configure<IVarianceEstimator>(StandardIds.StagedVariance).Value).Compose(
            firstStage,
            context
        );

    private static bool HasLoneUnit(StatedStage stage)
    {
        var random = new int[stage.Strata.Labels.Count];
        for (var unit = 0; unit < stage.Count; unit++)
        {
            random[stage.Strata.Codes[unit]] += stage.IsCertain(unit) ? 0 : 1;
        }

        return random.Contains(1);
    }
}
