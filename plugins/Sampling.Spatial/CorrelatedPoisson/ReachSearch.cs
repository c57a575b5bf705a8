namespace Sampling.Spatial;

/// <summary>Finds how far a unit's maximal weights reach in a box tree.</summary>
/// <remarks>
/// Maximal weights need no sorted neighbours, only the radius at which the bounds sum to 1. This guesses it from the
/// last search nearby, gathers the leaves within the guess, and closes in by interpolation, each try one pass of
/// vectors. The guesses affect the speed alone. Where they fail, as at the edge of a cluster, a nearest-first walk
/// takes over.
/// </remarks>
internal sealed class ReachSearch(TreeCursor cursor, AlignedDoubles probabilities)
{
    private const int BlockShift = 6,
        MostGuesses = 3,
        MostPasses = 6;
    private const double Margin = 1.3;
    private readonly double[] _hints = new double[(cursor.Tree.Count >> BlockShift) + 1];
    private readonly double _stretch = Math.Pow(Margin, 2.0 / cursor.Tree.Dimensions);
    private readonly Bracket _bracket = new();
    private SearchQueue? _queue;
    private double _lastReach;

    /// <summary>The leaves of the last search, which hold every unit within its reach.</summary>
    public GatheredLeaves Gathered { get; } = new(cursor, probabilities);

    /// <summary>
    /// Units with keys below the reach take their whole bounds, and those at it take at most the level.
    /// </summary>
    /// <param name="slot">The unit being decided, whose own slot must hold 0.</param>
    /// <param name="probability">Its current probability.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Reach, double Level) Find(int slot, double probability)
    {
        var radius = 0.0;
        var leaves = _queue is null ? [] : _queue.Take(slot, out radius);
        radius = leaves.IsEmpty ? ExpectedReach(slot) : radius;
        cursor.MoveTo(slot);
        var bounds = new WeightBounds(probability);
        var most = 64 + (4 * Gathered.Leaves.Length);
        var found = (Reach: double.NaN, Level: 0.0);
        for (var guess = 0; guess < MostGuesses && radius < double.MaxValue; guess++)
        {
            if (guess > 0 || leaves.IsEmpty)
            {
                if (!cursor.TryLeavesWithin(radius, most, out leaves))
                {
                    break;
                }

                if (_queue is not null)
                {
                    Gathered.Prefetch(leaves);
                }
            }

            Gathered.Clear();
            var sum = Gathered.Add(leaves, bounds, radius, _queue is null ? [] : _queue.TakeLeavesToLoad());
            if (sum >= MaximalShare.Full)
            {
                found = CloseIn(radius, sum);
                break;
            }

            radius = radius > 0 ? Widened(radius, sum, Margin, cursor.Tree.Dimensions) : double.MaxValue;
        }

        if (double.IsNaN(found.Reach))
        {
            found = Walk(bounds);
        }

        _hints[slot >> BlockShift] = _lastReach = found.Reach;
        return found;
    }

    /// <summary>The key within which the bounds should come to an aim, where their sum up to a key fell short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Widened(double key, double sum, double aim, int dimensions) =>
        key * Math.Pow(aim / Math.Max(sum, 0.25), 2.0 / dimensions);

    /// <summary>The queue of coming searches, which is used from the first call on.</summary>
    public SearchQueue Queue(bool isHelped) => _queue ??= new(cursor, probabilities, this, isHelped);

    /// <summary>A key that the reach from a slot is unlikely to exceed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ExpectedReach(int slot) =>
        double.MinNative(
            double.MaxValue,
            _stretch * (_hints[slot >> BlockShift] is > 0 and var hint ? hint : _lastReach)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Reach, double Level) CloseIn(double high, double highSum)
    {
        // About half of the gathered slots lie within the radius, which tells what a few units' bounds come to.
        var few = highSum / (2 * Gathered.Leaves.Length);
        double low = -1,
            lowSum = 0;
        for (var pass = 0; pass < MostPasses && highSum - lowSum > 3 * few && high is > 0 and < double.MaxValue; pass++)
        {
            // Aiming a little towards the further end makes that the end which moves.
            var aim = 1 + double.CopySign(0.8 * few, highSum + lowSum - 2);
            var from = double.MaxNative(low, 0);
            var key = from + ((high - from) * ((aim - lowSum) / (highSum - lowSum)));
            var sum = Gathered.SumUpTo(key);
            if (sum >= MaximalShare.Full)
            {
                (high, highSum) = (key, sum);
            }
            else
            {
                (low, lowSum) = (key, sum);
            }
        }

        Gathered.CopyBetween(low, high, _bracket);
        return _bracket.Solve(lowSum);
    }

    private (double Reach, double Level) Walk(WeightBounds bounds)
    {
        Gathered.Clear();
        var visitor = new Tightening(this, bounds);
        cursor.Walk(ref visitor);
        var sum = Gathered.SumUpTo(visitor.Bound);
        if (sum >= MaximalShare.Full)
        {
            return CloseIn(visitor.Bound, sum);
        }

        Gathered.ReachAll();
        return (double.MaxValue, 1);
    }

    // Solving for the leaves so far gives a radius that the answer cannot exceed. Doing so as they double keeps the
    // cost linear.
    private struct Tightening(ReachSearch search, WeightBounds bounds) : ILeafVisitor
    {
        private double _sum;
        private int _due;

        public double Bound { get; private set; } = double.MaxValue;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Visit(int leaf)
        {
            _sum += search.Gathered.Add(new(in leaf), bounds, Bound, []);
            if (_sum >= MaximalShare.Full && search.Gathered.Leaves.Length >= _due)
            {
                Bound = search.CloseIn(Bound, _sum).Reach;
                (_sum, _due) = (search.Gathered.SumUpTo(Bound), search.Gathered.Leaves.Length * 3 / 2);
            }
        }
    }
}
