namespace Sampling.Testing;

/// <summary>
/// A design given by the list of its samples, so that estimators can be checked with no other plugin at hand.
/// </summary>
internal sealed class ListedSampler : ISampler, IInclusionProbabilities, IJointProbabilities, IEnumerableSupport
{
    public const int MostUnits = 16;

    private readonly List<(Sample Sample, double Probability)> _samples;
    private readonly double[,] _joint;

    /// <summary>
    /// Every sample of n units, each as likely as the product of its units' odds. Equal odds give simple random
    /// sampling.
    /// </summary>
    public ListedSampler(int units, int n, bool equal)
    {
        Sample Members(int set) => new([.. Enumerable.Range(0, units).Where(unit => ((set >> unit) & 1) == 1)]);
        double Odds(Sample sample) => equal ? 1 : sample.Units.Aggregate(1.0, (odds, unit) => odds * (1 + (unit % 3)));

        var samples = Enumerable.Range(0, 1 << units).Where(set => int.PopCount(set) == n).Select(Members);
        var weighted = samples.Select(sample => (Sample: sample, Odds: Odds(sample))).ToList();
        var total = weighted.Sum(entry => entry.Odds);
        _samples = weighted.ConvertAll(entry => (entry.Sample, entry.Odds / total));
        _joint = new double[units, units];
        foreach (var (sample, probability) in _samples)
        {
            foreach (var first in sample.Units)
            {
                foreach (var second in sample.Units)
                {
                    _joint[first, second] += probability;
                }
            }
        }

        InclusionProbabilities =
        [
            .. Enumerable.Range(0, units).Select(unit => equal ? (double)n / units : Math.Min(1, _joint[unit, unit])),
        ];
        Traits = new() { FixedSize = n };
    }

    public SamplerTraits Traits { get; }

    public ImmutableArray<double> InclusionProbabilities { get; }

    public bool AllPairsPossible => Traits.FixedSize > 1;

    public double SupportSize => _samples.Count;

    public double JointProbability(int first, int second) =>
        first == second ? InclusionProbabilities[first] : _joint[first, second];

    public IEnumerable<(Sample Sample, double Probability)> Support() => _samples;

    public Sample Draw(RandomSource random)
    {
        var left = random.NextDouble();
        foreach (var (sample, probability) in _samples)
        {
            left -= probability;
            if (left < 0)
            {
                return sample;
            }
        }

        return _samples[^1].Sample;
    }
}
