namespace Sampling.Systematic;

/// <summary>
/// Another sampler on the first units, and in the last group some mirrored pairs at random with one more of its units.
/// </summary>
/// <param name="others">The sampler of the units before the group.</param>
/// <param name="length">The length of the group. If it is odd, the middle unit has no mirror image.</param>
/// <param name="pairs">How many pairs are drawn.</param>
internal sealed class OddOneOutSampler(SystematicSampler others, int length, int pairs)
    : SystematicSampler(others.Count + length, others.Size + (2 * pairs) + 1)
{
    private readonly int _half = length / 2,
        _left = length - (2 * pairs);

    public override bool AllPairsPossible => others.AllPairsPossible;

    public override double SupportSize => others.SupportSize * Subsets.Count(_half, pairs) * _left;

    private double PairChance => (double)pairs / _half;

    public override double Probability(int unit)
    {
        if (unit < others.Count)
        {
            return others.Probability(unit);
        }

        var isUnpaired = PairOf(unit) == _half;
        return isUnpaired ? 1.0 / _left : PairChance + ((1 - PairChance) / _left);
    }

    public override Sample Draw(RandomSource random) =>
        SampleOf(others.Draw(random), random.Choose(_half, pairs), random.Next(_left));

    public override IEnumerable<(Sample Sample, double Probability)> Support() =>
        others
            .Support()
            .SelectMany(
                _ => Subsets.Product((_half, pairs), (_left, 1)),
                (entry, choice) => (SampleOf(entry.Sample, choice[..^1], choice[^1]), 1 / SupportSize)
            );

    protected override double Together(int first, int second)
    {
        if (Math.Min(first, second) < others.Count)
        {
            return Math.Max(first, second) < others.Count
                ? others.JointProbability(first, second)
                : Probability(first) * Probability(second);
        }

        if (PairOf(first) == PairOf(second))
        {
            return PairChance;
        }

        var oneIsUnpaired = Math.Max(PairOf(first), PairOf(second)) == _half;
        if (oneIsUnpaired)
        {
            return PairChance / _left;
        }

        // Both come with their pairs, or one does and the other is the extra unit.
        return PairChance * (pairs - 1 + (2.0 * (_half - pairs) / _left)) / (_half - 1);
    }

    private int PairOf(int unit) => Math.Min(unit - others.Count, Count - 1 - unit);

    private Sample SampleOf(Sample before, int[] chosen, int extra)
    {
        int[] paired =
        [
            .. chosen.Select(pair => others.Count + pair),
            .. chosen.Select(pair => Count - 1 - pair).Reverse(),
        ];
        return new([
            .. before.Units,
            .. paired,
            paired.Aggregate(others.Count + extra, (unit, taken) => taken <= unit ? unit + 1 : unit),
        ]);
    }
}
