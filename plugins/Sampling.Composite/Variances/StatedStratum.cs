namespace Sampling.Composite;

/// <summary>One stratum of a sample that states its own stages, as a one-stage variance estimator sees it.</summary>
/// <remarks>Its frame holds only the sampled units.</remarks>
internal sealed record StatedStratum(ImmutableArray<double> InclusionProbabilities) : ISampler, IInclusionProbabilities
{
    // A probability of 0 would say that the unit cannot be drawn. This one leaves no correction either.
    private const double Negligible = 1e-18;

    public SamplerTraits Traits { get; } = new() { FixedSize = InclusionProbabilities.Length };

    /// <param name="whole">The context of the whole sample.</param>
    /// <param name="units">For each of the stratum's units, a unit of the whole frame that stands for it.</param>
    /// <param name="probabilities">Their probabilities at this stage.</param>
    public static EstimationContext Context(
        EstimationContext whole,
        ImmutableArray<int> units,
        IEnumerable<double> probabilities
    ) =>
        new(
            whole.Frame.Subset(units),
            new StatedStratum([.. probabilities.Select(chance => Math.Max(chance, Negligible))])
        )
        {
            Diagnostics = whole.Diagnostics,
            Seed = whole.Seed,
        };

    public Sample Draw(RandomSource random) => throw new NotSupportedException("The sample is already drawn.");
}
