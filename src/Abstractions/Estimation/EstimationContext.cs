namespace Sampling;

/// <summary>What an estimator or a variance estimator is prepared for.</summary>
/// <param name="Frame">The units.</param>
/// <param name="Sampler">The design that draws the samples.</param>
public sealed record EstimationContext(Frame Frame, ISampler Sampler)
{
    /// <summary>The superpopulation that the user assumes, if any.</summary>
    public Superpopulation? Model { get; init; }

    /// <summary>Where warnings and figures for the manifest go.</summary>
    public IDiagnostics Diagnostics { get; init; } = IDiagnostics.None;

    /// <summary>The study's seed, for a method that needs random numbers, as a bootstrap does.</summary>
    public long Seed { get; init; }

    /// <summary>
    /// The estimator whose variance is wanted. Null while that estimator is being prepared, and within a stratum or
    /// stage.
    /// </summary>
    public IPreparedEstimator? Estimator { get; init; }

    /// <summary>The inclusion probabilities, for a design-based method.</summary>
    public ImmutableArray<double> RequireInclusionProbabilities() =>
        Sampler.As<IInclusionProbabilities>()?.InclusionProbabilities ?? throw Purposive();

    /// <summary>
    /// Each unit's expected number of rows: its inclusion probability, unless the design draws with replacement.
    /// </summary>
    public ImmutableArray<double> RequireExpectedCounts() => Sampler.ExpectedCounts() ?? throw Purposive();

    /// <summary>The model, for a method that cannot do without one.</summary>
    public Superpopulation RequireModel() => Model ?? throw Superpopulation.Missing();

    private static NotApplicableException Purposive() =>
        new(
            "this method is design-based, but the design is purposive: its sample has no inclusion probabilities or design weights. Use a model-based method."
        );
}
