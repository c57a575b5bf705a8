using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>Sorts points so that every aligned run of 16, 32, 64 … of them is a cell of a k-d tree.</summary>
/// <remarks>
/// Splits are stable, so the order depends on the points alone and not on the pivots or the threads. The inner loops
/// have no branch that depends on the data.
/// </remarks>
internal sealed class KdOrder(double[][] axes, int[] ids)
{
    private const int LeastForThread = 1 << 15;
    private readonly double[] _scratch = HugePages.Uninitialised<double>(ids.Length);
    private readonly byte[] _marks = new byte[(ids.Length / Sieve.Width) + 1];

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
        for (; at + 4 <= values.Length; at += 4)
        {
            var next = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)at);
            (low, high) = (Vector256.MinNative(low, next), Vector256.MaxNative(high, next));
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
        var (widest, width) = (axes[0], 0.0);
        foreach (var axis in axes)
        {
            var (low, high) = Extent(axis.AsSpan(start, count));
            if (high - low > width)
            {
                (widest, width) = (axis, high - low);
            }
        }

        if (width == 0)
        {
            return;
        }

        Span<double> keys = widest.AsSpan(start, count),
            scratch = _scratch.AsSpan(start, count);
        // Ranges start at multiples of a leaf, so no two share a byte of marks.
        var goesLeft = _marks.AsSpan(start / Sieve.Width);
        keys.CopyTo(scratch);
        var cut = Select(scratch, left - 1);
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
            Partition(axis.AsSpan(start, count), goesLeft, scratch);
        }

        Partition(ids.AsSpan(start, count), goesLeft, MemoryMarshal.Cast<double, int>(scratch));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Partition<T>(Span<T> items, ReadOnlySpan<byte> goesLeft, Span<T> scratch)
        where T : struct
    {
        var left = Sieve.Part(items, goesLeft, scratch);
        scratch[..(items.Length - left)].CopyTo(items[left..]);
    }

    // Quickselect. Scattered pivots keep sorted and periodic frames from being its worst case.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Select(Span<double> keys, int rank)
    {
        var state = (ulong)keys.Length;
        while (keys.Length > 1)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            var third = (uint)keys.Length / 3;
            var offset = (int)(((state >> 32) * (third + 1)) >> 32);
            double a = keys[offset],
                b = keys[offset + (int)third],
                c = keys[keys.Length - 1 - offset];
            var pivot = double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));
            var (below, atMost) = Count(keys, pivot);
            if (rank >= below && rank < atMost)
            {
                return pivot;
            }

            keys = keys[..(rank < below ? Sieve.KeepBelow(keys, 1, pivot) : Sieve.KeepBelow(keys, -1, -pivot))];
            rank -= rank < below ? 0 : atMost;
        }

        return keys[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Below, int AtMost) Count(ReadOnlySpan<double> keys, double pivot)
    {
        Vector256<long> below = default,
            atMost = default;
        var at = 0;
        for (; at + 4 <= keys.Length; at += 4)
        {
            var four = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(keys), (nuint)at);
            below -= Vector256.LessThan(four, Vector256.Create(pivot)).AsInt64();
            atMost -= Vector256.LessThanOrEqual(four, Vector256.Create(pivot)).AsInt64();
        }

        var counts = (Below: (int)Vector256.Sum(below), AtMost: (int)Vector256.Sum(atMost));
        foreach (var key in keys[at..])
        {
            counts = (counts.Below + (key < pivot ? 1 : 0), counts.AtMost + (key <= pivot ? 1 : 0));
        }

        return counts;
    }
}
