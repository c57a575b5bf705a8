namespace Sampling;

/// <summary>A way to choose a sample.</summary>
[ComponentKind("design")]
public interface IDesign
{
    /// <summary>Does the work that every draw from one frame at one size shares.</summary>
    /// <exception cref="NotApplicableException">The design does not suit this frame or size.</exception>
    ISampler Prepare(DesignContext context);
}

/// <summary>A design made ready for one frame and size. Immutable and thread-safe.</summary>
/// <remarks>
/// It may offer <see cref="IInclusionProbabilities"/>, <see cref="IJointProbabilities"/>,
/// <see cref="ISelectionCounts"/>, <see cref="IEnumerableSupport"/>, <see cref="ISampleProbability"/> and
/// <see cref="ISpread"/>. One without inclusion probabilities is purposive: its samples have no design weights.
/// </remarks>
public interface ISampler : ICapable
{
    /// <summary>What the sampler promises, and the estimators that suit it.</summary>
    SamplerTraits Traits { get; }

    /// <summary>Draws one sample, taking all its randomness from <paramref name="random"/>.</summary>
    Sample Draw(RandomSource random);
}

/// <summary>How a smaller sample may be enlarged, so that a design's estimators hold for the whole.</summary>
public enum Enlargement
{
    /// <summary>Not at all: the design has a pattern, a balance or stages that added units would break.</summary>
    None,

    /// <summary>By units drawn at random from the rest.</summary>
    AtRandom,

    /// <summary>By units that fill the gaps in it.</summary>
    Spread,
}

/// <summary>What a sampler promises about its samples.</summary>
public sealed record SamplerTraits
{
    /// <summary>The number of rows in every sample, or null if it is random.</summary>
    public int? FixedSize { get; init; }

    /// <summary>Whether a sample may hold a unit more than once.</summary>
    public bool WithReplacement { get; init; }

    /// <summary>
    /// Whether permanent random numbers decide the sample, so that repeated draws are not independent.
    /// </summary>
    public bool UsesPermanentNumbers { get; init; }

    /// <summary>How an earlier sample may be enlarged to one of this design, for <c>draw.extends</c>.</summary>
    public Enlargement Enlargement { get; init; }

    /// <summary>
    /// About how many neighbour searches a draw makes for each unit, if far more than one. <c>advise</c> passes over a
    /// design that is too slow to simulate.
    /// </summary>
    public double Effort { get; init; } = 1;

    /// <summary>
    /// The estimator that suits the design, as an id or YAML. Null leaves it to <see cref="SamplerDefaults"/>.
    /// </summary>
    public string? Estimator { get; init; }

    /// <summary>
    /// The variance estimator that suits the design, as an id or YAML. Null leaves it to <see cref="SamplerDefaults"/>.
    /// </summary>
    public string? Variance { get; init; }
}
