namespace Sampling.Composite;

/// <summary>A design made ready for one stratum, one cluster or the list of clusters.</summary>
internal sealed record Part(Frame Frame, ISampler Sampler, Superpopulation? Model = null)
{
    /// <summary>Each unit's expected number of rows, or null if the design is purposive.</summary>
    public ImmutableArray<double>? Counts { get; } = Sampler.ExpectedCounts();

    public ImmutableArray<double>? Probabilities => Sampler.As<IInclusionProbabilities>()?.InclusionProbabilities;

    private Func<int, PrimaryUnit>? _primaryUnits;

    public PrimaryUnit PrimaryUnitOf(int place) => (_primaryUnits ??= FirstStage.PrimaryUnitsOf(Sampler))(place);

    /// <summary>Why the part's design cannot have drawn these of its units, or null.</summary>
    public string? Flaw(IEnumerable<int> places)
    {
        var sample = new Sample([.. places]);
        return Sampler.Traits.FixedSize is { } size && size != sample.Count
            ? $"it has {sample.Count} units where the design draws {size}"
            : Sampler.As<ISampleCheck>()?.Flaw(sample);
    }

    public bool IsExact => Sampler.As<IInclusionProbabilities>()?.AreExact ?? true;

    /// <summary>The number of stages of selection.</summary>
    public int Depth => Sampler is CompositeSampler composite ? composite.Depth : 1;

    public bool MayBeEmpty =>
        Sampler is CompositeSampler composite ? composite.MayBeEmpty : Sampler.Traits.FixedSize is null;

    /// <summary>Whether the first stage draws exactly one unit beside its certainty units.</summary>
    public bool IsLonely => Sampler is CompositeSampler composite ? composite.IsLonely : RandomDraws() == 1;

    /// <summary>
    /// The estimator that the design names, if that is the model's. Any other suits the part alone, and not the whole.
    /// </summary>
    public string? ModelEstimator =>
        Sampler.Traits.Estimator is StandardIds.ModelEstimator ? StandardIds.ModelEstimator : null;

    public EstimationContext Within(EstimationContext whole) =>
        new(Frame, Sampler)
        {
            Model = Model,
            Diagnostics = whole.Diagnostics,
            Seed = whole.Seed,
        };

    // Null if the design is purposive, or its size is random.
    private int? RandomDraws()
    {
        if (Counts is not { } counts)
        {
            return null;
        }

        var certaintyUnits = Sampler.Traits.WithReplacement ? 0 : counts.AsSpan().Count(1.0);
        return Sampler.Traits.FixedSize - certaintyUnits;
    }
}
