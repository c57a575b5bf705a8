using MathNet.Numerics;

namespace Sampling.Systematic;

/// <summary>
/// From a random start on the list bent into a circle, takes some units of a window at random and then steps on by an
/// interval.
/// </summary>
/// <remarks>
/// A window of one unit is circular systematic sampling, and a window taken whole is new systematic sampling. Even
/// where every pair is possible the default variance is not Sen–Yates–Grundy's, which is then negative for many
/// samples.
/// </remarks>
/// <param name="count">The number of units.</param>
/// <param name="size">The sample size.</param>
/// <param name="interval">The length of a step. The steps must not meet each other or the window.</param>
/// <param name="window">The length of the window.</param>
/// <param name="picks">How many of its units are taken.</param>
internal sealed class CircularSampler(int count, int size, int interval, int window = 1, int picks = 1)
    : SystematicSampler(count, size),
        IIntraclassAnalysis
{
    private readonly int _steps = size - picks;

    public override bool AllPairsPossible => Enumerable.Range(1, Count / 2).All(lag => Together(0, lag) > 0);

    public override double SupportSize => Count * Subsets.Count(window, picks);

    /// <summary>
    /// The interval of Naidoo (2013, eq. 2.6, with its branches swapped): the nearest to N/n, unless units would then
    /// repeat.
    /// </summary>
    public static int BestInterval(int count, int size)
    {
        var nearest = (int)(((2L * count) + size) / (2L * size));
        return Euclid.GreatestCommonDivisor(count, nearest) * size <= count ? nearest : count / size;
    }

    public override T? As<T>()
        where T : class =>
        typeof(T) == typeof(IIntraclassAnalysis) && (window > 1 || Size == 1 || Size == Count) ? null : this as T;

    public override Sample Draw(RandomSource random) =>
        SampleOf(random.Next(Count), window == 1 ? [0] : random.Choose(window, picks));

    public override IEnumerable<(Sample Sample, double Probability)> Support()
    {
        var probability = 1 / SupportSize;
        return Subsets
            .Product((Count, 1), (window, picks))
            .Select(choice => (SampleOf(choice[0], choice.AsSpan(1)), probability));
    }

    public IntraclassAnalysis Analyse(string variable, ImmutableArray<double> values, IDiagnostics diagnostics) =>
        Intraclass.Analyse(variable, values, Size, diagnostics, centred =>
        {
            // The sample that starts one step on drops its first unit and gains one, so each cycle of steps is one
            // sliding sum.
            var totals = new double[Count];
            var cycles = (int)Euclid.GreatestCommonDivisor(Count, interval);
            for (var cycle = 0; cycle < cycles; cycle++)
            {
                var total = SampleOf(cycle, [0]).Units.Sum(unit => centred[unit]);
                for (long step = 0, start = cycle; step < Count / cycles; step++, start = (start + interval) % Count)
                {
                    totals[start] = total;
                    total += centred[(start + ((long)Size * interval)) % Count] - centred[start];
                }
            }

            return totals;
        });

    protected override double Together(int first, int second)
    {
        // A sample spans less than two turns, so two units are one of four distances apart along it.
        long lag = Math.Abs(first - second);
        return (PairsAt(lag) + PairsAt(Count - lag) + PairsAt(Count + lag) + PairsAt((2L * Count) - lag)) / Count;
    }

    /// <summary>
    /// The expected number of pairs in a sample that lie a given distance apart, before the list is bent.
    /// </summary>
    private double PairsAt(long distance)
    {
        var (steps, rest) = Math.DivRem(distance, interval);
        var inWindow =
            distance < window ? (window - distance) * (picks * (picks - 1.0)) / (window * (window - 1.0)) : 0;
        var inSteps = rest == 0 ? Math.Max(0, _steps - steps) : 0;
        var firstInReach = distance < window ? 1 : ((distance - window) / interval) + 1;
        var across = Math.Max(0, Math.Min(steps, _steps) - firstInReach + 1) * ((double)picks / window);
        return inWindow + inSteps + across;
    }

    private Sample SampleOf(long start, ReadOnlySpan<int> picked)
    {
        var units = new int[Size];
        for (var row = 0; row < Size; row++)
        {
            var offset = row < picks ? picked[row] : window - 1 + ((row - picks + 1L) * interval);
            units[row] = (int)((start + offset) % Count);
        }

        return new(units);
    }
}
