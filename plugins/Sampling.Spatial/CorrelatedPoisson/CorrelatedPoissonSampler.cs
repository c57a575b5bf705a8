using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>The order in which a list-sequential design decides the units.</summary>
public enum VisitingOrder
{
    /// <summary>As the frame lists them.</summary>
    Frame,

    /// <summary>A new random order for each sample.</summary>
    Random,
}

/// <summary>
/// Visits the units one by one, and selects each when its random number is below its current probability (Grafström
/// 2012, eq. 3).
/// </summary>
internal sealed class CorrelatedPoissonSampler
    : PrescribedSampler,
        ISpread,
        ISampleProbability,
        IEnumerableSupport,
        IBatchSampler
{
    private const double MostUpdates = 1e12,
        SlowUpdates = 3e10,
        LargestSupport = 1e8;

    private readonly PoolSource _pools;
    private readonly IWeightRule _rule;
    private readonly VisitingOrder _order;
    private readonly ImmutableArray<double> _permanent;

    private CorrelatedPoissonSampler(
        PoolSource pools,
        IWeightRule rule,
        VisitingOrder order,
        ImmutableArray<double> permanent
    )
        : base(pools.Prescription, rule.KeepsSize)
    {
        _pools = pools;
        _rule = rule;
        _order = order;
        _permanent = permanent;
        Traits = Traits with { UsesPermanentNumbers = !permanent.IsDefault };
        var open = Prescription.Open.Length;
        SupportSize = Traits.FixedSize - Prescription.Certain.Length is { } size
            ? Combinations(open, Math.Min(size, open - size))
            : Math.Pow(2, open);
    }

    public Space Space => _pools.Space;

    public double SupportSize { get; }

    private bool DrawsInLanes =>
        Vector256.IsHardwareAccelerated
        && _rule is MaximalWeights
        && _order == VisitingOrder.Frame
        && _permanent.IsDefault
        && Space.Count <= RingTable.MostUnits;

    public static CorrelatedPoissonSampler Prepare(
        DesignContext context,
        Layout layout,
        IWeightRule rule,
        VisitingOrder order,
        string? numbers
    )
    {
        var updates = layout.Prescription.Open.Length * layout.Prescription.UnitsPerSelection;
        if (rule is MaximalWeights && updates > SlowUpdates)
        {
            var cost =
                FormattableString.Invariant($"each of {layout.Prescription.Open.Length:N0} units would move ")
                + FormattableString.Invariant($"about {layout.Prescription.UnitsPerSelection:N0} others");
            context.Diagnostics.Warn(
                updates > MostUpdates
                    ? throw new NotApplicableException(
                        $"{cost}, and N²/n is limited to 1e12 under maximal weights. "
                            + "Use `lpm2`, whose time does not depend on n."
                    )
                    : $"{cost}, which will be slow. The time of `lpm2` does not depend on n."
            );
        }

        var permanent = numbers is null ? default : PermanentNumbers(context.Frame, numbers);
        return new(
            new(layout, context, order == VisitingOrder.Frame),
            rule.Prepare(layout.Space, context.Diagnostics),
            order,
            permanent
        );
    }

    // Under a random order, a sample's probability would be a sum over all N! orders.
    public override T? As<T>()
        where T : class =>
        (typeof(T) == typeof(ISampleProbability) && _order != VisitingOrder.Frame)
        || (typeof(T) == typeof(IBatchSampler) && !DrawsInLanes)
        || (
            typeof(T) == typeof(IEnumerableSupport)
            && (_order != VisitingOrder.Frame || Traits.UsesPermanentNumbers || SupportSize > LargestSupport)
        )
            ? null
            : base.As<T>();

    public override Sample Draw(RandomSource random)
    {
        var order = Prescription.Open.AsSpan();
        if (_order == VisitingOrder.Random)
        {
            var shuffled = order.ToArray();
            random.Shuffle<int>(shuffled);
            order = shuffled;
        }

        return Visit(order, _permanent.AsSpan(), _permanent.IsDefault ? random : null, null);
    }

    public void Draw(ReadOnlySpan<RandomSource> random, Span<Sample> samples)
    {
        var lanes = new RingLanes(Prescription, Traits.FixedSize, _pools.Rings);
        var done = 0;
        for (; done + RingLanes.Width <= random.Length; done += RingLanes.Width)
        {
            lanes.Draw(random[done..], samples[done..]);
        }

        for (; done < random.Length; done++)
        {
            samples[done] = Draw(random[done]);
        }
    }

    // Grafström 2012, eq. 5. The number 0 selects a unit whatever its probability, and 1 never does.
    public double LogProbability(Sample sample)
    {
        var numbers = new double[Space.Count];
        Array.Fill(numbers, 1);
        foreach (var unit in sample.Units)
        {
            numbers[unit] = 0;
        }

        var steps = new List<(int Unit, double Chance)>();
        return Visit(Prescription.Open.AsSpan(), numbers, null, steps).Units.SequenceEqual(sample.Units)
            ? steps.Sum(step => Math.Log(step.Chance))
            : double.NegativeInfinity;
    }

    // Walks the tree of outcomes depth first: each path rejects the last unit that the one before selected.
    public IEnumerable<(Sample Sample, double Probability)> Support()
    {
        var numbers = new double[Space.Count];
        var steps = new List<(int Unit, double Chance)>();
        while (true)
        {
            steps.Clear();
            var sample = Visit(Prescription.Open.AsSpan(), numbers, null, steps);
            yield return (sample, steps.Aggregate(1.0, (product, step) => product * step.Chance));
            var last = steps.FindLastIndex(step => numbers[step.Unit] == 0);
            if (last < 0)
            {
                yield break;
            }

            numbers.AsSpan(steps[last].Unit).Clear();
            numbers[steps[last].Unit] = 1;
        }
    }

    private static double Combinations(int count, int size)
    {
        var product = 1.0;
        for (var k = 1; k <= size && double.IsFinite(product); k++)
        {
            product = product * (count - size + k) / k;
        }

        return product;
    }

    private static ImmutableArray<double> PermanentNumbers(Frame frame, string column)
    {
        var numbers = frame.Numbers(column);
        for (var unit = 0; unit < numbers.Length; unit++)
        {
            if (numbers[unit] is < 0 or > 1)
            {
                throw new InputException(
                    FormattableString.Invariant($"unit '{frame.Id(unit)}' has the random number ")
                        + FormattableString.Invariant($"{numbers[unit]} in column '{column}'. ")
                        + "Give uniform numbers from 0 to 1.",
                    frame.Locate(unit)
                );
            }
        }

        return numbers;
    }

    /// <param name="order">The open units, in visiting order.</param>
    /// <param name="numbers">Each unit's random number, unless there is a generator.</param>
    /// <param name="random">Gives one number for each unit in turn, decided or not.</param>
    /// <param name="steps">If given, receives each unit that chance decided and the chance of its outcome.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Sample Visit(
        ReadOnlySpan<int> order,
        ReadOnlySpan<double> numbers,
        RandomSource? random,
        List<(int, double)>? steps
    )
    {
        var pool = _pools.Open(Traits.FixedSize);
        var general = _rule is MaximalWeights ? null : new RuleStep(pool, _rule, Traits.FixedSize is not null);
        for (var turn = 0; pool.IsOpen; turn++)
        {
            if (turn % NearPool.TurnsPerLook == 0)
            {
                pool.Compact();
                pool.ExpectDecisions(order, turn);
            }

            var unit = order[turn];
            var number = random is null ? numbers[unit] : random.NextDouble();
            if (pool.SlotOf(unit) is >= 0 and var slot)
            {
                var probability = pool.Probabilities[slot];
                var selected = number < probability;
                steps?.Add((unit, selected ? probability : 1 - probability));
                if (general is null)
                {
                    pool.Decide(slot, selected);
                }
                else
                {
                    general.Decide(slot, selected);
                }
            }
        }

        return pool.Finish();
    }
}
