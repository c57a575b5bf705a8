namespace Sampling.Composite;

/// <summary>A design made ready for one stratum, one cluster or the list of clusters.</summary>
internal sealed record Part(Frame Frame, ISampler Sampler, Superpopulation? Model = null)
{
    /// <summary>Each unit's expected number of rows, or null if the design is purposive.</summary>
    public ImmutableArray<double>? Counts { get; } = Sampler.ExpectedCounts();

    public ImmutableArray<double>? Probabilities => Sampler.As<IInclusionProbabilities>()?.InclusionProbabilities;

    public bool IsExact => Sampler.As<IInclusionProbabilities>()?.AreExact ?? true;

    /// <summary>The number of stages of selection.</summary>
    public int Depth => Sampler is CompositeSampler composite ? composite.Depth : 1;

    public bool MayBeEmpty =>
        Sampler is CompositeSampler composite ? composite.MayBeEmpty : Sampler.Traits.FixedSize is null;

    /// <summary>Whether the first stage draws exactly one unit beside its certainty units.</summary>
    public bool IsLonely =>
        Sampler is CompositeSampler composite
            ? composite.IsLonely
            : Counts is { } counts
                && Sampler.Traits.FixedSize - (Sampler.Traits.WithReplacement ? 0 : counts.AsSpan().Count(1.0)) == 1;

    /// <summary>
    /// The estimator that the design names, if that is the model's. Any other suits the part alone, and not the whole.
    /// </summary>
    public string? ModelEstimator =>
        Sampler.Traits.Estimator is StandardIds.ModelEstimator ? StandardIds.ModelEstimator : null;

    public EstimationContext Within(EstimationContext whole) =>
        new(Frame, Sampler) { Model = Model, Diagnostics = whole.Diagnostics };
}
