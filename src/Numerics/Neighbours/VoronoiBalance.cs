using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>How evenly samples cover a space (Grafström 2012, eq. 7). Zero is perfect. Immutable and thread-safe.</summary>
/// <remarks>
/// Each unit gives its inclusion probability to the nearest sampled unit, in equal parts if several tie. The balance is the
/// mean squared difference between 1 and what a sampled unit receives.
/// </remarks>
public sealed class VoronoiBalance
{
    // Squared distances tie within this, so that a grid with a spacing of 0.1 has the ties of one with a spacing of 1.
    private const double Tolerance = 1e-9;
    private const int MostUnindexed = 160;
    private const int UnitsPerTask = 1 << 14;
    private readonly Space _space;
    private readonly ImmutableArray<double> _probabilities;

    /// <summary>Prepares to measure samples. It does no work until then.</summary>
    /// <param name="space">Where the units are.</param>
    /// <param name="probabilities">Each unit's inclusion probability, or its expected count under replacement.</param>
    public VoronoiBalance(Space space, ImmutableArray<double> probabilities)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(probabilities.Length, space.Count);
        (_space, _probabilities) = (space, probabilities);
    }

    /// <summary>The balance of a sample; NaN if it is empty.</summary>
    /// <param name="units">The sampled units. One that is listed twice shares its cell between its rows.</param>
    /// <param name="threads">The most threads to use. The result does not depend on it.</param>
    public double Of(ReadOnlySpan<int> units, int threads = 1) =>
        units.IsEmpty ? double.NaN
        : units.Length > MostUnindexed && _space is EuclideanSpace points ? ByIndex(points, units, threads)
        : ByEveryPair(units);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Four(ReadOnlySpan<double> values, int start) => start + 4 <= values.Length
        ? Vector256.Create(values.Slice(start, 4))
        : Vector256.Create(values[start], start + 1 < values.Length ? values[start + 1] : 0, start + 2 < values.Length ? values[start + 2] : 0, 0);

    // Four units of the frame at a time meet every sampled unit, with no branch on the distances.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double ByEveryPair(ReadOnlySpan<int> units)
    {
        var axes = (_space as EuclideanSpace)?.Axes ?? [];
        var n = units.Length;
        var rented = ArrayPool<double>.Shared.Rent((8 + axes.Length) * n);
        var squares = MemoryMarshal.Cast<double, Vector256<double>>(rented.AsSpan(0, 4 * n));
        var received = MemoryMarshal.Cast<double, Vector256<double>>(rented.AsSpan(4 * n, 4 * n));
        var sites = rented.AsSpan(8 * n, axes.Length * n);
        received.Clear();
        for (var axis = 0; axis < axes.Length; axis++)
        {
            for (var row = 0; row < n; row++)
            {
                sites[(axis * n) + row] = axes[axis][units[row]];
            }
        }

        for (var start = 0; start < _probabilities.Length; start += 4)
        {
            if (axes.IsEmpty)
            {
                Measure(units, start, MemoryMarshal.Cast<Vector256<double>, double>(squares));
            }

            for (var axis = 0; axis < axes.Length; axis++)
            {
                var here = Four(axes[axis].AsSpan(), start);
                var along = sites.Slice(axis * n, squares.Length);
                for (var row = 0; row < squares.Length; row++)
                {
                    var gap = here - Vector256.Create(along[row]);
                    squares[row] = axis == 0 ? gap * gap : squares[row] + (gap * gap);
                }
            }

            Vector256<double> least = squares[0], ties = default;
            foreach (var square in squares)
            {
                least = Vector256.MinNative(least, square);
            }

            least *= 1 + Tolerance;
            foreach (var square in squares)
            {
                ties += Vector256.LessThanOrEqual(square, least) & Vector256<double>.One;
            }

            var share = Four(_probabilities.AsSpan(), start) / ties;
            for (var row = 0; row < squares.Length; row++)
            {
                received[row] += Vector256.LessThanOrEqual(squares[row], least) & share;
            }
        }

        var sum = 0.0;
        foreach (var cell in received)
        {
            sum += (Lanes.Sum(cell) - 1) * (Lanes.Sum(cell) - 1);
        }

        ArrayPool<double>.Shared.Return(rented);
        return sum / n;
    }

    private void Measure(ReadOnlySpan<int> units, int start, Span<double> squares)
    {
        for (var at = 0; at < squares.Length; at++)
        {
            var distance = _space.Between(Math.Min(start + (at & 3), _probabilities.Length - 1), units[at >> 2]);
            squares[at] = distance * distance;
        }
    }

    private double ByIndex(EuclideanSpace space, ReadOnlySpan<int> units, int threads)
    {
        // Sampled units on one spot are indexed once, or every unit near them would list them all.
        var crowds = new Dictionary<int, int>(units.Length, new SameSpot(space.Axes));
        foreach (var unit in units)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(crowds, unit, out _)++;
        }

        var tree = BoxTree.Over(space.Axes, [.. crowds.Keys]);
        var rows = Array.ConvertAll(tree.Ids.ToArray(), unit => crowds[unit]);
        var owners = GC.AllocateUninitializedArray<int>(space.Count);
        Parallel.For(0, ((owners.Length - 1) / UnitsPerTask) + 1, new() { MaxDegreeOfParallelism = Math.Max(1, threads) }, task =>
            new Finder(space, tree).FindOwners(owners, task * UnitsPerTask, Math.Min(owners.Length, (task + 1) * UnitsPerTask)));

        var received = new double[tree.Count];
        var finder = new Finder(space, tree);
        for (var unit = 0; unit < owners.Length; unit++)
        {
            if (owners[unit] >= 0)
            {
                received[owners[unit]] += _probabilities[unit] / rows[owners[unit]];
                continue;
            }

            var tied = finder.Nearest(unit);
            var ties = 0;
            foreach (var site in tied)
            {
                ties += rows[site.Index];
            }

            foreach (var site in tied)
            {
                received[site.Index] += _probabilities[unit] / ties;
            }
        }

        return received.Select((cell, slot) => rows[slot] * (cell - 1) * (cell - 1)).Sum() / units.Length;
    }

    private sealed class Finder(EuclideanSpace space, BoxTree tree)
    {
        private readonly TreeCursor _cursor = new(tree);
        private readonly Shortlist _shortlist = new();
        private readonly double[] _point = new double[tree.Dimensions];

        /// <summary>Writes the slot that is nearest to each unit, or −1 where several tie.</summary>
        public void FindOwners(int[] owners, int start, int end)
        {
            for (var unit = start; unit < end; unit++)
            {
                owners[unit] = Nearest(unit) is [var only] ? only.Index : -1;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Span<Candidate> Nearest(int unit)
        {
            for (var axis = 0; axis < _point.Length; axis++)
            {
                _point[axis] = space.Axes[axis][unit];
            }

            _cursor.MoveTo(_point);
            _shortlist.Start(1, tolerance: Tolerance);
            _shortlist.Search(_cursor);
            return _shortlist.Finish();
        }
    }
}
