namespace Sampling;

/// <summary>A sampler that knows each unit's chance of being in the sample.</summary>
public interface IInclusionProbabilities
{
    /// <summary>For each unit, the probability that it is drawn at least once.</summary>
    ImmutableArray<double> InclusionProbabilities { get; }

    /// <summary>False if the design only approaches these probabilities.</summary>
    bool AreExact => true;

    /// <summary>Further columns for <c>probabilities.csv</c>, with a cell for each unit of the frame.</summary>
    IReadOnlyList<OutputColumn> ProbabilityColumns => [];
}

/// <summary>A sampler that knows exactly the chance that two units are in the sample together.</summary>
public interface IJointProbabilities
{
    /// <summary>
    /// Whether every pair of units that can be drawn can be drawn together, as an unbiased variance estimate needs.
    /// </summary>
    bool AllPairsPossible { get; }

    /// <summary>The probability that both units are drawn; the inclusion probability if they are one unit.</summary>
    double JointProbability(int first, int second);
}

/// <summary>A sampler with replacement that knows how often it draws each unit.</summary>
public interface ISelectionCounts
{
    /// <summary>For each unit, the expected number of its rows in a sample.</summary>
    ImmutableArray<double> ExpectedCounts { get; }

    /// <summary>
    /// The expected product of two units' counts, the expected square if they are one unit, or NaN if it is not known.
    /// </summary>
    double ExpectedProduct(int first, int second) => double.NaN;
}

/// <summary>A sampler that can list every sample that it might draw.</summary>
public interface IEnumerableSupport
{
    /// <summary>
    /// An upper bound on the length of <see cref="Support"/>, by which callers judge whether they can afford it.
    /// </summary>
    double SupportSize { get; }

    /// <summary>The samples with their probabilities, which sum to 1. A sample may be listed more than once.</summary>
    IEnumerable<(Sample Sample, double Probability)> Support();
}

/// <summary>A sampler that can say how likely a given sample is.</summary>
public interface ISampleProbability
{
    /// <summary>
    /// The natural logarithm of the probability of drawing exactly this sample; negative infinity if it cannot be
    /// drawn.
    /// </summary>
    double LogProbability(Sample sample);
}

/// <summary>A sampler that draws several samples at once sooner than one by one.</summary>
public interface IBatchSampler
{
    /// <summary>
    /// Writes for each generator the very sample that <see cref="ISampler.Draw"/> would give. The generators are not
    /// used again.
    /// </summary>
    void Draw(ReadOnlySpan<RandomSource> random, Span<Sample> samples);
}

/// <summary>A sampler that spreads its samples over a space.</summary>
public interface ISpread
{
    /// <summary>The space in which neighbours are seldom drawn together.</summary>
    Space Space { get; }
}
