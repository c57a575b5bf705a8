using System.Numerics;
using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>Notes each point's two nearest neighbours on another thread, while a draw removes points.</summary>
/// <remarks>
/// A draw jumps about the tree and waits for memory at each step. The scout sweeps it in order, a leaf at a time, which
/// is several times as quick. Points are only ever removed, so whatever it sees includes all that are present later:
/// the first of its two that is still present is then the nearest. It notes nothing where distances tie, and the draw
/// never waits for it, so no result depends on it.
/// </remarks>
/// <param name="draw">The draw's cursor, of which it reads only which points are present.</param>
internal sealed class NearestScout(TreeCursor draw)
{
    /// <summary>With more axes than this, too many points surround a leaf.</summary>
    public const int MostDimensions = 3;

    // A candidate's place in the list rides in the low bits of its key.
    private const int MostCandidates = 256;
    private const long PlaceBits = MostCandidates - 1;
    private const int MostLeaves = 64;

    // Far beyond rounding and the bits that the place takes.
    private const double Safety = 1 - 1e-9;

    private readonly int _dimensions = draw.Tree.Dimensions;
    private readonly TreeCursor _cursor = new(draw.Tree);

    // By slot, the slots of the nearest and the next, each plus 1, in the halves of one word. 0 is unknown.
    // The first sweep makes the array, which spares the draw that time.
    private long[] _neighbours = [];

    // The points around the leaf in hand, its own first. Coordinates go by axis, and unused axes hold 0.
    private readonly int[] _slots = new int[MostCandidates];
    private readonly double[] _coordinates = new double[MostDimensions * MostCandidates];
    private readonly double[] _centre = new double[draw.Tree.Dimensions];
    private readonly double[] _squaresFromCentre = new double[BoxTree.LeafSize];
    private int _count;

    private Task _sweep = Task.CompletedTask;
    private volatile bool _isDismissed;

    /// <summary>Starts another sweep if the last has ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void KeepSweeping()
    {
        if (_sweep.IsCompleted)
        {
            _sweep.GetAwaiter().GetResult();
            _sweep = Task.Run(Sweep);
        }
    }

    /// <summary>Cuts short a sweep that is no longer of use.</summary>
    public void Dismiss() => _isDismissed = true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int slot)
    {
        var neighbours = _neighbours;
        if (slot < neighbours.Length)
        {
            Cache.Prefetch(in neighbours[slot]);
        }
    }

    /// <summary>The one present slot that is nearest to a present slot, or −1 if that is not known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Nearest(int slot)
    {
        var neighbours = Volatile.Read(ref _neighbours);
        var both = slot < neighbours.Length ? Volatile.Read(ref neighbours[slot]) : 0;
        var (nearest, next) = (draw.IfPresent((int)both - 1), draw.IfPresent((int)(both >> 32) - 1));
        return nearest + ((next - nearest) & (nearest >> 31));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Insert(ref Vector256<double> kept, ref Vector256<double> key) =>
        (kept, key) = (Vector256.MinNative(kept, key), Vector256.MaxNative(kept, key));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> IsSurelyLess(Vector256<double> first, Vector256<double> second) =>
        Vector256.LessThan(
            first.AsInt64() | Vector256.Create(PlaceBits),
            second.AsInt64() & Vector256.Create(~PlaceBits)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep()
    {
        if (_neighbours.Length == 0)
        {
            Volatile.Write(ref _neighbours, HugePages.Cleared<long>(draw.Tree.Count));
        }

        for (var leaf = 0; leaf < draw.Tree.Leaves && !_isDismissed; leaf++)
        {
            _count = 0;
            Add(leaf, draw.Present(leaf));
            var own = _count;
            if (own > 1 && GatherAround(leaf) is > 0 and var radius)
            {
                for (var first = 0; first < own; first += 4)
                {
                    Note(first, Math.Min(4, own - first), radius);
                }
            }
        }
    }

    // Adds the other leaves' points within some distance of the centre of the leaf's own, and gives it; 0 if they are too many.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double GatherAround(int home)
    {
        var squares = _squaresFromCentre.AsSpan(0, _count);
        squares.Clear();
        var furthest = 0.0;
        for (var axis = 0; axis < _dimensions; axis++)
        {
            var values = _coordinates.AsSpan(axis * MostCandidates, squares.Length);
            var (low, high) = (values[0], values[0]);
            foreach (var value in values)
            {
                (low, high) = (double.MinNative(low, value), double.MaxNative(high, value));
            }

            var centre = _centre[axis] = (low + high) / 2;
            for (var point = 0; point < values.Length; point++)
            {
                squares[point] += (values[point] - centre) * (values[point] - centre);
                furthest = double.MaxNative(furthest, squares[point]);
            }
        }

        // The fewer points a leaf has left, the further beyond it their neighbours lie.
        var radius = Math.Sqrt(furthest) * (1 + (2 / Math.Sqrt(squares.Length)));
        _cursor.MoveTo(_centre);
        if (radius < 1e-100 || !_cursor.TryLeavesWithin(radius * radius, MostLeaves, out var leaves))
        {
            return 0;
        }

        foreach (var leaf in leaves)
        {
            if (_count + BoxTree.LeafSize > MostCandidates)
            {
                return 0;
            }

            Add(leaf, leaf == home ? 0 : _cursor.SquaredDistances(leaf).AtMost(radius * radius) & draw.Present(leaf));
        }

        return radius;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int leaf, uint points)
    {
        var from = _cursor.Leaves.Coordinates(leaf);
        var (to, slots, count) = (_coordinates, _slots, _count);
        for (; points != 0; points &= points - 1, count++)
        {
            var lane = BitOperations.TrailingZeroCount(points);
            slots[count] = (leaf << 4) + lane;
            for (var at = count; lane < from.Length; lane += BoxTree.LeafSize, at += MostCandidates)
            {
                to[at] = from[lane];
            }
        }

        _count = count;
    }

    // Each lane takes one of the leaf's points through every candidate, and keeps the four least keys, its own among them.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Note(int first, int points, double radius)
    {
        var xs = _coordinates.AsSpan(0, _count);
        var ys = _coordinates.AsSpan(MostCandidates, xs.Length);
        var zs = _coordinates.AsSpan(2 * MostCandidates, xs.Length);
        var x = Vector256.Create(_coordinates, first);
        var y = Vector256.Create(_coordinates, MostCandidates + first);
        var z = Vector256.Create(_coordinates, (2 * MostCandidates) + first);
        var itself = Vector256.Create(double.MaxValue);
        var (nearest, next, third) = (itself, itself, itself);
        var (place, hasDepth) = (Vector256<long>.Zero, _dimensions > 2);
        for (var candidate = 0; candidate < xs.Length; candidate++, place += Vector256<long>.One)
        {
            var (across, up) = (x - Vector256.Create(xs[candidate]), y - Vector256.Create(ys[candidate]));
            var key = (across * across) + (up * up);
            if (hasDepth)
            {
                var deep = z - Vector256.Create(zs[candidate]);
                key += deep * deep;
            }

            key = ((key.AsInt64() & Vector256.Create(~PlaceBits)) | place).AsDouble();
            Insert(ref itself, ref key);
            Insert(ref nearest, ref key);
            Insert(ref next, ref key);
            third = Vector256.MinNative(third, key);
        }

        // By the triangle inequality, every point nearer than this was a candidate.
        var range = Vector256.Create(Safety * radius) - Vector256.Sqrt(Vector256.Create(_squaresFromCentre, first));
        var knowsNearest =
            IsSurelyLess(itself, nearest)
            & IsSurelyLess(nearest, next)
            & Vector256.LessThan(Vector256.Sqrt(nearest), range).AsInt64();
        var knowsNext = IsSurelyLess(next, third) & Vector256.LessThan(Vector256.Sqrt(next), range).AsInt64();
        for (var lane = 0; lane < points; lane++)
        {
            if (knowsNearest[lane] != 0)
            {
                var nearestSlot = _slots[nearest.AsInt64()[lane] & PlaceBits] + 1L;
                var nextSlot = (_slots[next.AsInt64()[lane] & PlaceBits] + 1L) & knowsNext[lane];
                Volatile.Write(ref _neighbours[_slots[first + lane]], nearestSlot | (nextSlot << 32));
            }
        }
    }
}
