using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>The points around one leaf, among which it ranks the neighbours of the leaf's own, four points at a time.</summary>
internal sealed class Surroundings
{
    /// <summary>With more axes than this, too many points surround a leaf.</summary>
    public const int MostDimensions = 3;

    // A candidate's place in the list rides in the low bits of its key.
    private const int MostCandidates = 256;
    private const long PlaceBits = MostCandidates - 1;
    private const int MostLeaves = 64;
    private const int RanksPerPass = 4;

    // Far beyond rounding and the bits that the place takes.
    private const double Safety = 1 - 1e-9;

    private readonly TreeCursor _draw;
    private readonly TreeCursor _cursor;
    private readonly double[] _centre;

    // The candidates, with the leaf's own first. Coordinates go by axis, and unused axes hold 0.
    private readonly int[] _slots = new int[MostCandidates];
    private readonly double[] _coordinates = new double[MostDimensions * MostCandidates];
    private readonly double[] _squaresFromCentre = new double[BoxTree.LeafSize];
    private readonly AlignedDoubles _keys = new(4 * MostCandidates);
    private int _count;
    private double _radius;

    // By rank, from the point itself to one past the last neighbour, and then by lane. A place is −1 where it is unsure.
    private readonly Vector256<double>[] _least;
    private readonly long[] _places;

    /// <param name="draw">The tree, and the points that are present. Another thread may remove some meanwhile.</param>
    /// <param name="neighbours">The fewest neighbours to rank.</param>
    public Surroundings(TreeCursor draw, int neighbours)
    {
        (_draw, _cursor, _centre) = (draw, new(draw.Tree), new double[draw.Tree.Dimensions]);
        _least = new Vector256<double>[(neighbours + 2 + RanksPerPass - 1) / RanksPerPass * RanksPerPass];
        _places = new long[4 * _least.Length];
    }

    /// <summary>The number of neighbours that are ranked.</summary>
    public int Length => _least.Length - 2;

    public int SlotOf(int own) => _slots[own];

    /// <summary>The slot of a neighbour, ranked from 1; or −1 if it or one before it ties or may have a rival further out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Neighbour(int lane, int rank)
    {
        var place = (int)_places[(4 * rank) + lane];
        return _slots[place & PlaceBits] | (place >> 31);
    }

    /// <summary>Takes the points in and around a leaf, and counts its own; 0 if it does not suit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Gather(int home)
    {
        _count = 0;
        Add(home, _draw.Present(home));
        var own = _count;

        // The fewer points a leaf has left, the further beyond it their neighbours lie.
        _radius = own < 2 ? 0 : FindCentre() * (1 + Math.Sqrt(2.0 * Length / own));
        if (_radius < 1e-100)
        {
            return 0;
        }

        _cursor.MoveTo(_centre, home);
        var limit = _radius * _radius;
        if (!_cursor.TryLeavesWithin(limit, MostLeaves, out var leaves))
        {
            return 0;
        }

        foreach (var leaf in leaves)
        {
            if (_count + BoxTree.LeafSize > MostCandidates)
            {
                return 0;
            }

            Add(leaf, leaf == home ? 0 : _cursor.SquaredDistances(leaf).AtMost(limit) & _draw.Present(leaf));
        }

        return own;
    }

    /// <summary>Ranks the neighbours of four of the leaf's own points, one in each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Rank(int first)
    {
        var keys = MemoryMarshal.Cast<double, Vector256<double>>(_keys.AsSpan(0, 4 * _count));
        Measure(first, keys);
        for (var rank = 0; rank < _least.Length; rank += RanksPerPass)
        {
            TakeLeast(keys, _least.AsSpan(rank, RanksPerPass));
        }

        // By the triangle inequality, every point nearer than this was a candidate.
        var range = Vector256.Create(Safety * _radius) - Vector256.Sqrt(Vector256.Create(_squaresFromCentre, first));
        var isSure = IsSurelyLess(_least[0], _least[1]);
        for (var rank = 1; rank <= Length; rank++)
        {
            isSure &= IsSurelyLess(_least[rank], _least[rank + 1]);
            isSure &= Vector256.LessThan(_least[rank], range * range).AsInt64();
            ((_least[rank].AsInt64() & Vector256.Create(PlaceBits)) | ~isSure).CopyTo(_places, 4 * rank);
        }
    }

    // Moves the four least keys of each lane out of the list, in order.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TakeLeast(Span<Vector256<double>> keys, Span<Vector256<double>> least)
    {
        var first = Vector256.Create(double.MaxValue);
        var (second, third, fourth) = (first, first, first);
        foreach (ref var key in keys)
        {
            key = KeepLesser(ref fourth, KeepLesser(ref third, KeepLesser(ref second, KeepLesser(ref first, key))));
        }

        (least[0], least[1], least[2], least[3]) = (first, second, third, fourth);
    }

    // Gives the greater.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> KeepLesser(ref Vector256<double> kept, Vector256<double> key)
    {
        var greater = Vector256.MaxNative(kept, key);
        kept = Vector256.MinNative(kept, key);
        return greater;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<long> IsSurelyLess(Vector256<double> first, Vector256<double> second) =>
        Vector256.LessThan(
            first.AsInt64() | Vector256.Create(PlaceBits),
            second.AsInt64() & Vector256.Create(~PlaceBits)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Measure(int first, Span<Vector256<double>> keys)
    {
        var xs = _coordinates.AsSpan(0, keys.Length);
        var ys = _coordinates.AsSpan(MostCandidates, keys.Length);
        var zs = _coordinates.AsSpan(2 * MostCandidates, keys.Length);
        var x = Vector256.Create(_coordinates, first);
        var y = Vector256.Create(_coordinates, MostCandidates + first);
        var z = Vector256.Create(_coordinates, (2 * MostCandidates) + first);
        var (place, hasDepth) = (Vector256<long>.Zero, _centre.Length > 2);
        for (var candidate = 0; candidate < keys.Length; candidate++, place += Vector256<long>.One)
        {
            var (across, up) = (x - Vector256.Create(xs[candidate]), y - Vector256.Create(ys[candidate]));
            var key = (across * across) + (up * up);
            if (hasDepth)
            {
                var deep = z - Vector256.Create(zs[candidate]);
                key += deep * deep;
            }

            keys[candidate] = ((key.AsInt64() & Vector256.Create(~PlaceBits)) | place).AsDouble();
        }
    }

    // Of the box of the points so far. It gives the distance to the furthest of them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FindCentre()
    {
        var squares = _squaresFromCentre.AsSpan(0, _count);
        squares.Clear();
        var furthest = 0.0;
        for (var axis = 0; axis < _centre.Length; axis++)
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

        return Math.Sqrt(furthest);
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
}
