namespace Sampling.Testing;

/// <summary>
/// Samples of n units, each as likely as the product of its units' odds, so that estimators can be checked on a frame
/// of any size with no other plugin at hand.
/// </summary>
/// <remarks>
/// The units take turns at the odds 1, 2 and 3. Given how many of each class it holds, a sample is simple random within
/// the classes, so all follows from the chance of each split of n.
/// </remarks>
internal sealed class OddsSampler : ISampler, IInclusionProbabilities, IJointProbabilities
{
    public const int MostSampled = 300;
    private const int Classes = 3;

    private readonly int[] _classSizes;
    private readonly List<int[]> _splits = [];
    private readonly double[] _cumulative;
    private readonly double[,] _joint = new double[Classes, Classes];

    /// <param name="units">N.</param>
    /// <param name="n">The sample size.</param>
    /// <param name="equal">Whether all odds are 1, which is simple random sampling.</param>
    public OddsSampler(int units, int n, bool equal)
    {
        _classSizes = [.. Enumerable.Range(0, Classes).Select(group => (units - group + Classes - 1) / Classes)];
        for (var first = 0; first <= Math.Min(n, _classSizes[0]); first++)
        {
            for (
                var second = Math.Max(0, n - first - _classSizes[2]);
                second <= Math.Min(n - first, _classSizes[1]);
                second++
            )
            {
                _splits.Add([first, second, n - first - second]);
            }
        }

        var chances = Chances(equal);
        var running = 0.0;
        _cumulative = Array.ConvertAll(chances, chance => running += chance);
        double Mean(Func<int[], double> of) => _splits.Zip(chances, (split, chance) => chance * of(split)).Sum();
        var own = new double[Classes];
        for (var one = 0; one < Classes; one++)
        {
            own[one] = equal ? (double)n / units : Math.Min(1, Mean(split => split[one]) / _classSizes[one]);
            for (var other = 0; other < Classes; other++)
            {
                var same = one == other ? 1 : 0;
                var pairs = Math.Max(1, (double)_classSizes[one] * (_classSizes[other] - same));
                _joint[one, other] = Mean(split => split[one] * (split[other] - same)) / pairs;
            }
        }

        InclusionProbabilities = [.. Enumerable.Range(0, units).Select(unit => own[unit % Classes])];
        Traits = new() { FixedSize = n };
    }

    public SamplerTraits Traits { get; }

    public ImmutableArray<double> InclusionProbabilities { get; }

    public bool AllPairsPossible => Traits.FixedSize > 1;

    public double JointProbability(int first, int second) =>
        first == second ? InclusionProbabilities[first] : _joint[first % Classes, second % Classes];

    public Sample Draw(RandomSource random)
    {
        var found = Array.BinarySearch(_cumulative, random.NextDouble());
        var split = _splits[Math.Min(found < 0 ? ~found : found, _splits.Count - 1)];
        IEnumerable<int> Members(int group) =>
            random.Choose(_classSizes[group], split[group]).Select(member => (member * Classes) + group);
        return new([.. Enumerable.Range(0, Classes).SelectMany(Members).Order()]);
    }

    private double[] Chances(bool equal)
    {
        double LogWeight(int count, int group) =>
            MathNet.Numerics.SpecialFunctions.BinomialLn(_classSizes[group], count)
            + (equal ? 0 : count * Math.Log(1 + group));

        var logs = _splits.ConvertAll(split => split.Select(LogWeight).Sum());
        var most = logs.Max();
        double[] weights = [.. logs.Select(log => Math.Exp(log - most))];
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }
}
