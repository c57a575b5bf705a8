namespace Sampling.Composite;

/// <summary>Takes every unit.</summary>
internal sealed class Census(int count) : ISampler, IInclusionProbabilities, IJointProbabilities, IEnumerableSupport
{
    private readonly Sample _all = new([.. Enumerable.Range(0, count)]);

    public SamplerTraits Traits { get; } = new() { FixedSize = count, Enlargement = Enlargement.AtRandom };

    public ImmutableArray<double> InclusionProbabilities { get; } = [.. Enumerable.Repeat(1.0, count)];

    public bool AllPairsPossible => true;

    public double SupportSize => 1;

    public Sample Draw(RandomSource random) => _all;

    public double JointProbability(int first, int second) => 1;

    public IEnumerable<(Sample Sample, double Probability)> Support() => [(_all, 1)];
}
