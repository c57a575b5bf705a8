using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Sampling.Numerics.Neighbours;

/// <summary>Parts a list in two by a bit for each item, and keeps the order within each part.</summary>
/// <remarks>
/// With AVX2 four items are packed and stored at once. Each store may spill over the next three places, which later
/// stores overwrite. Without it, the same is done an item at a time. Sixteen bits are found before any of their stores,
/// since some processors let no load pass a store whose address is still unknown.
/// </remarks>
internal static class Sieve
{
    /// <summary>The items whose bits share a word.</summary>
    public const int Width = BoxTree.LeafSize;

    // For each set of four bits, the halves of the doubles whose bits are set.
    // csharpier-ignore
    private static ReadOnlySpan<int> PackedDoubles =>
    [
        0, 0, 0, 0, 0, 0, 0, 0,  0, 1, 0, 0, 0, 0, 0, 0,
        2, 3, 0, 0, 0, 0, 0, 0,  0, 1, 2, 3, 0, 0, 0, 0,
        4, 5, 0, 0, 0, 0, 0, 0,  0, 1, 4, 5, 0, 0, 0, 0,
        2, 3, 4, 5, 0, 0, 0, 0,  0, 1, 2, 3, 4, 5, 0, 0,
        6, 7, 0, 0, 0, 0, 0, 0,  0, 1, 6, 7, 0, 0, 0, 0,
        2, 3, 6, 7, 0, 0, 0, 0,  0, 1, 2, 3, 6, 7, 0, 0,
        4, 5, 6, 7, 0, 0, 0, 0,  0, 1, 4, 5, 6, 7, 0, 0,
        2, 3, 4, 5, 6, 7, 0, 0,  0, 1, 2, 3, 4, 5, 6, 7,
    ];

    /// <summary>Sets the bit of each key that is at most a limit, and counts those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Mark(ReadOnlySpan<double> keys, double limit, Span<ushort> marks)
    {
        var (at, count) = (0, 0);
        for (; at + Width <= keys.Length; at += Width)
        {
            var bits = LeafValues.From(in keys[at]).AtMost(limit);
            marks[at / Width] = (ushort)bits;
            count += BitOperations.PopCount(bits);
        }

        for (var bits = 0; at < keys.Length; at++)
        {
            var bit = keys[at] <= limit ? 1 : 0;
            bits |= bit << (at % Width);
            marks[at / Width] = (ushort)bits;
            count += bit;
        }

        return count;
    }

    public static void Unmark(Span<ushort> marks, int item) => marks[item / Width] &= (ushort)~(1 << (item % Width));

    /// <summary>Moves the marked items to the front, and the others behind them by way of a spare list as long.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="int"/>.</typeparam>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Part<T>(Span<T> items, ReadOnlySpan<ushort> marks, Span<T> spare)
        where T : struct
    {
        ref var first = ref MemoryMarshal.GetReference(items);
        ref var others = ref MemoryMarshal.GetReference(spare[..items.Length]);
        var (at, kept) = (0, 0);
        for (; Avx2.IsSupported && at + Width <= items.Length; at += Width)
        {
            uint bits = marks[at / Width];
            PackSixteen(in Unsafe.Add(ref first, at), ~bits, ref Unsafe.Add(ref others, at - kept));
            PackSixteen(in Unsafe.Add(ref first, at), bits, ref Unsafe.Add(ref first, kept));
            kept += BitOperations.PopCount(bits);
        }

        for (; at < items.Length; at++)
        {
            var item = items[at];
            Unsafe.Add(ref first, kept) = item;
            Unsafe.Add(ref others, at - kept) = item;
            kept += (marks[at / Width] >> (at % Width)) & 1;
        }

        spare[..(items.Length - kept)].CopyTo(items[kept..]);
    }

    /// <summary>Copies the keys above one limit and up to another to a list as long, which may be the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Span<double> KeepBetween(ReadOnlySpan<double> keys, double low, double high, Span<double> into)
    {
        ref var first = ref MemoryMarshal.GetReference(into[..keys.Length]);
        var (at, kept) = (0, 0);
        for (; Avx2.IsSupported && at + Width <= keys.Length; at += Width)
        {
            var sixteen = LeafValues.From(in keys[at]);
            var bits = sixteen.AtMost(high) & ~sixteen.AtMost(low);
            PackSixteen(in keys[at], bits, ref Unsafe.Add(ref first, kept));
            kept += BitOperations.PopCount(bits);
        }

        foreach (var key in keys[at..])
        {
            Unsafe.Add(ref first, kept) = key;
            kept += (key > low ? 1 : 0) & (key <= high ? 1 : 0);
        }

        return into[..kept];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PackSixteen<T>(ref readonly T from, uint bits, ref T to)
        where T : struct
    {
        ref var first = ref Unsafe.AsRef(in from);
        PackFour(ref first, bits & 15, ref to);
        PackFour(ref Unsafe.Add(ref first, 4), (bits >> 4) & 15, ref Unsafe.Add(ref to, Popcnt.PopCount(bits & 0xF)));
        PackFour(ref Unsafe.Add(ref first, 8), (bits >> 8) & 15, ref Unsafe.Add(ref to, Popcnt.PopCount(bits & 0xFF)));
        PackFour(
            ref Unsafe.Add(ref first, 12),
            (bits >> 12) & 15,
            ref Unsafe.Add(ref to, Popcnt.PopCount(bits & 0xFFF))
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void PackFour<T>(ref T from, uint bits, ref T to)
        where T : struct
    {
        if (typeof(T) == typeof(double))
        {
            var four = Vector256.LoadUnsafe(ref Unsafe.As<T, int>(ref from));
            var order = Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(PackedDoubles), 8 * bits);
            Avx2.PermuteVar8x32(four, order).StoreUnsafe(ref Unsafe.As<T, int>(ref to));
        }
        else
        {
            var four = Vector128.LoadUnsafe(ref Unsafe.As<T, float>(ref from));
            var order = Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(Lanes.SetBits), 4 * bits);
            Avx.PermuteVar(four, order).StoreUnsafe(ref Unsafe.As<T, float>(ref to));
        }
    }
}
