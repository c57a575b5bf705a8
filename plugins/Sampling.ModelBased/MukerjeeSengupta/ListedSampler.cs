namespace Sampling.ModelBased;

/// <summary>A probability design given as a list of samples, from which everything about it follows.</summary>
internal sealed class ListedSampler
    : ISampler,
        IInclusionProbabilities,
        IJointProbabilities,
        IEnumerableSupport,
        ISampleProbability,
        IFindings
{
    private readonly (Sample Sample, double Probability)[] _support;
    private readonly double[,] _joint;

    public ListedSampler(int count, IEnumerable<(Sample Sample, double Probability)> support)
    {
        _support = [.. support];
        _joint = new double[count, count];
        foreach (var (sample, probability) in _support)
        {
            foreach (var first in sample.Units)
            {
                foreach (var second in sample.Units)
                {
                    _joint[first, second] = Math.Min(1, _joint[first, second] + probability);
                }
            }
        }

        InclusionProbabilities = [.. Enumerable.Range(0, count).Select(unit => _joint[unit, unit])];
        AllPairsPossible = _joint.Cast<double>().All(probability => probability > 0);
    }

    public required SamplerTraits Traits { get; init; }

    public required string Findings { get; init; }

    public IReadOnlyList<OutputColumn> ProbabilityColumns { get; init; } = [];

    public ImmutableArray<double> InclusionProbabilities { get; }

    public bool AllPairsPossible { get; }

    public double SupportSize => _support.Length;

    public double JointProbability(int first, int second) => _joint[first, second];

    public IEnumerable<(Sample Sample, double Probability)> Support() => _support.AsReadOnly();

    public double LogProbability(Sample sample) =>
        Math.Log(
            _support.Where(entry => entry.Sample.Units.SequenceEqual(sample.Units)).Sum(entry => entry.Probability)
        );

    public Sample Draw(RandomSource random)
    {
        var left = random.NextDouble();
        foreach (var (sample, probability) in _support.AsSpan()[..^1])
        {
            left -= probability;
            if (left < 0)
            {
                return sample;
            }
        }

        return _support[^1].Sample;
    }
}
