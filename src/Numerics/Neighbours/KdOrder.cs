using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>Sorts points so that every aligned run of 16, 32, 64 … of them is a cell of a k-d tree.</summary>
/// <remarks>
/// Splits are stable, so the order depends on the points alone and not on the pivots or the threads. The inner loops
/// have no branch that depends on the data.
/// </remarks>
/// <param name="axes">The coordinates, by dimension and then by point.</param>
/// <param name="ids">The number of each point, which moves with it.</param>
/// <param name="scratch">Room for every coordinate.</param>
internal sealed class KdOrder(double[][] axes, int[] ids, AlignedDoubles scratch)
{
    private const int LeastForThread = 1 << 15;

    private readonly ushort[] _marks = new ushort[(ids.Length / Sieve.Width) + 1];

    /// <summary>Sorts a range in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(int start, int count, int threads)
    {
        if (count <= BoxTree.LeafSize)
        {
            return;
        }

        var left = (int)(System.Numerics.BitOperations.RoundUpToPowerOf2((uint)count) / 2);
        Split(start, count, left);

        // The left part is a power of two. If the right is much smaller, each gets all the threads in turn.
        if (threads > 1 && count - left >= Math.Max(LeastForThread, left - (left / 4)))
        {
            SortBoth(start, count, left, threads);
            return;
        }

        Sort(start, left, threads);
        Sort(start + left, count - left, threads);
    }

    /// <summary>The least and the greatest of some values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Low, double High) Extent(ReadOnlySpan<double> values)
    {
        Vector256<double> low = Vector256.Create(values[0]),
            high = low;
        var at = 0;
        for (; at + Sieve.Width <= values.Length; at += Sieve.Width)
        {
            var (a, b, c, d) = LeafValues.From(in values[at]);
            low = Vector256.MinNative(low, Vector256.MinNative(Vector256.MinNative(a, b), Vector256.MinNative(c, d)));
            high = Vector256.MaxNative(high, Vector256.MaxNative(Vector256.MaxNative(a, b), Vector256.MaxNative(c, d)));
        }

        for (; at < values.Length; at++)
        {
            var next = Vector256.Create(values[at]);
            (low, high) = (Vector256.MinNative(low, next), Vector256.MaxNative(high, next));
        }

        return (Lanes.Least(low), -Lanes.Least(-high));
    }

    private void SortBoth(int start, int count, int left, int threads) =>
        Parallel.Invoke(
            () => Sort(start, left, (threads + 1) / 2),
            () => Sort(start + left, count - left, threads / 2)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(int start, int count, int left)
    {
        var (widest, extent) = (axes[0], (Low: 0.0, High: 0.0));
        foreach (var axis in axes)
        {
            var (low, high) = Extent(axis.AsSpan(start, count));
            if (high - low > extent.High - extent.Low)
            {
                (widest, extent) = (axis, (low, high));
            }
        }

        if (extent.High == extent.Low)
        {
            return;
        }

        Span<double> keys = widest.AsSpan(start, count),
            spare = scratch.AsSpan(start * axes.Length, count);
        // Ranges start at multiples of a leaf, so no two share a word of marks.
        var goesLeft = _marks.AsSpan(start / Sieve.Width);
        var cut = RankCut.Find(keys, extent, left, spare);
        var excess = Sieve.Mark(keys, cut, goesLeft) - left;
        for (var i = count - 1; excess > 0; i--)
        {
            if (keys[i] == cut)
            {
                Sieve.Unmark(goesLeft, i);
                excess--;
            }
        }

        foreach (var axis in axes)
        {
            Sieve.Part(axis.AsSpan(start, count), goesLeft, spare);
        }

        Sieve.Part(ids.AsSpan(start, count), goesLeft, MemoryMarshal.Cast<double, int>(spare));
    }
}
