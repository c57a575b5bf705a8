namespace Sampling;

/// <summary>What follows from a sampler's capabilities when it says nothing more.</summary>
public static class SamplerDefaults
{
    /// <summary>The estimator that suits the sampler, for <see cref="IComponentFactory"/>.</summary>
    public static string DefaultEstimator(this ISampler sampler) =>
        sampler.Traits.Estimator
        ?? (
            sampler.As<ISelectionCounts>() is not null ? StandardIds.ReplacementEstimator
            : sampler.As<IInclusionProbabilities>() is not null ? StandardIds.DesignEstimator
            : StandardIds.ModelEstimator
        );

    /// <summary>The variance estimator that suits the sampler, for <see cref="IComponentFactory"/>.</summary>
    public static string DefaultVariance(this ISampler sampler) =>
        sampler.Traits.Variance
        ?? (
            sampler.ExpectedCounts() is null ? StandardIds.ModelVariance
            : sampler.Traits.WithReplacement ? StandardIds.GeneralVariance
            : sampler.As<ISpread>() is not null ? StandardIds.SpreadVariance
            : sampler.As<IJointProbabilities>() is not { AllPairsPossible: true } ? StandardIds.GeneralVariance
            : sampler.Traits.FixedSize is null ? StandardIds.RandomSizeVariance
            : StandardIds.FixedSizeVariance
        );

    /// <summary>
    /// Each unit's expected number of rows, whose inverse is its design weight. Null for a purposive design.
    /// </summary>
    public static ImmutableArray<double>? ExpectedCounts(this ISampler sampler) =>
        sampler.As<ISelectionCounts>()?.ExpectedCounts ?? sampler.As<IInclusionProbabilities>()?.InclusionProbabilities;
}
