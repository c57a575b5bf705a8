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
    private readonly byte[] _goesLeft = HugePages.Uninitialised<byte>(ids.Length);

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
        var goesLeft = _goesLeft.AsSpan(start, count);
        keys.CopyTo(scratch);
        var cut = Select(scratch, left - 1);
        var excess = -left;
        for (var i = 0; i < keys.Length; i++)
        {
            var flag = keys[i] <= cut ? 1 : 0;
            goesLeft[i] = (byte)flag;
            excess += flag;
        }

        for (var i = count - 1; excess > 0; i--)
        {
            if (keys[i] == cut)
            {
                goesLeft[i] = 0;
                excess--;
            }
        }

        foreach (var axis in axes)
        {
            Partition(axis.AsSpan(start, count), goesLeft, scratch);
        }

        Partition(ids.AsSpan(start, count), goesLeft, MemoryMarshal.Cast<double, int>(scratch));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Partition<T>(Span<T> items, ReadOnlySpan<byte> goesLeft, Span<T> scratch)
        where T : struct
    {
        ref T first = ref items[0],
            spare = ref scratch[0];
        ref var flags = ref MemoryMarshal.GetReference(goesLeft);
        nint left = 0;
        for (nint i = 0; i < items.Length; i++)
        {
            var item = Unsafe.Add(ref first, i);
            Unsafe.Add(ref first, left) = item;
            Unsafe.Add(ref spare, i - left) = item;
            left += Unsafe.Add(ref flags, i);
        }

        scratch[..(items.Length - (int)left)].CopyTo(items[(int)left..]);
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
            var below = MoveBelow(keys, pivot);
            if (rank < below)
            {
                keys = keys[..below];
                continue;
            }

            if (below == 0 && (below = MoveBelow(keys, Math.BitIncrement(pivot))) > rank)
            {
                return pivot;
            }

            keys = keys[below..];
            rank -= below;
        }

        return keys[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MoveBelow(Span<double> keys, double pivot)
    {
        ref var first = ref keys[0];
        nint below = 0;
        for (nint i = 0; i < keys.Length; i++)
        {
            var key = Unsafe.Add(ref first, i);
            Unsafe.Add(ref first, i) = Unsafe.Add(ref first, below);
            Unsafe.Add(ref first, below) = key;
            below += key < pivot ? 1 : 0;
        }

        return (int)below;
    }
}
