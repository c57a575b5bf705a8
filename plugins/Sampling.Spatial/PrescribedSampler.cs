namespace Sampling.Spatial;

/// <summary>A sampler that gives every unit exactly its prescribed inclusion probability.</summary>
internal abstract class PrescribedSampler : ISampler, IInclusionProbabilities, ISampleCheck
{
    private readonly bool _keepsSize;

    /// <param name="prescription">The probabilities.</param>
    /// <param name="keepsSize">
    /// Whether the design keeps their sum, which fixes the size if that is a whole number.
    /// </param>
    /// <param name="effort">The <see cref="SamplerTraits.Effort"/> of a draw.</param>
    protected PrescribedSampler(Prescription prescription, bool keepsSize = true, double effort = 1)
    {
        var size = keepsSize ? prescription.Probabilities.WholeTotal : null;
        _keepsSize = keepsSize;
        Prescription = prescription;
        Traits = new()
        {
            FixedSize = size,
            Effort = effort,
            Enlargement = Enlargement.Spread,
            Estimator = prescription.Probabilities.Estimator,
            Variance = size is null ? "size-corrected" : null,
        };
    }

    public SamplerTraits Traits { get; protected init; }

    public ImmutableArray<double> InclusionProbabilities => Prescription.Values;

    public IReadOnlyList<OutputColumn> ProbabilityColumns => Prescription.Probabilities.Columns;

    protected Prescription Prescription { get; }

    public abstract Sample Draw(RandomSource random);

    public string? Flaw(Sample sample)
    {
        var total = Prescription.Probabilities.Total;
        return _keepsSize && Math.Abs(sample.Count - total) >= 1
            ? FormattableString.Invariant(
                $"it has {sample.Count} units where the design draws {Math.Floor(total)} or {Math.Ceiling(total)}"
            )
            : null;
    }

    public virtual T? As<T>()
        where T : class => this as T;
}
