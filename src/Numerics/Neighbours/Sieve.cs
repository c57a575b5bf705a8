using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Sampling.Numerics.Neighbours;

/// <summary>Parts a list in two by a bit for each item, and keeps the order within each part.</summary>
/// <remarks>
/// With AVX2 four items are packed and stored at once. Each store may spill over the next three places, which later
/// stores overwrite. Without it, the same is done an item at a time.
/// </remarks>
internal static class Sieve
{
    /// <summary>The items whose bits share a byte.</summary>
    public const int Width = 4;

    private const int All = (1 << Width) - 1;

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
    public static int Mark(ReadOnlySpan<double> keys, double limit, Span<byte> marks)
    {
        var (at, count) = (0, 0);
        for (; at + Width <= keys.Length; at += Width)
        {
            var bits = Lanes.AtMost(
                Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(keys), (nuint)at),
                Vector256.Create(limit)
            );
            marks[at / Width] = (byte)bits;
            count += BitOperations.PopCount(bits);
        }

        for (var bits = 0; at < keys.Length; at++)
        {
            var bit = keys[at] <= limit ? 1 : 0;
            bits |= bit << (at % Width);
            marks[at / Width] = (byte)bits;
            count += bit;
        }

        return count;
    }

    public static void Unmark(Span<byte> marks, int item) => marks[item / Width] &= (byte)~(1 << (item % Width));

    /// <summary>Moves the marked items to the front, and copies the others to the front of a spare list as long.</summary>
    /// <typeparam name="T"><see cref="double"/> or <see cref="int"/>.</typeparam>
    /// <returns>The number of marked items.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Part<T>(Span<T> items, ReadOnlySpan<byte> marks, Span<T> spare)
        where T : struct
    {
        ref var first = ref MemoryMarshal.GetReference(items);
        ref var others = ref MemoryMarshal.GetReference(spare[..items.Length]);
        var (at, kept) = (0, 0);
        for (; Avx2.IsSupported && at + Width <= items.Length; at += Width)
        {
            var bits = marks[at / Width] & All;
            Pack(ref Unsafe.Add(ref first, at), ~bits & All, ref Unsafe.Add(ref others, at - kept));
            Pack(ref Unsafe.Add(ref first, at), bits, ref Unsafe.Add(ref first, kept));
            kept += BitOperations.PopCount((uint)bits);
        }

        for (; at < items.Length; at++)
        {
            var item = items[at];
            Unsafe.Add(ref first, kept) = item;
            Unsafe.Add(ref others, at - kept) = item;
            kept += (marks[at / Width] >> (at % Width)) & 1;
        }

        return kept;
    }

    /// <summary>Moves the keys that are below a limit once multiplied by a sign to the front, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int KeepBelow(Span<double> keys, double sign, double limit)
    {
        ref var first = ref MemoryMarshal.GetReference(keys);
        var (at, kept) = (0, 0);
        for (; Avx2.IsSupported && at + Width <= keys.Length; at += Width)
        {
            var signed = Vector256.LoadUnsafe(ref first, (nuint)at) * sign;
            var bits = Vector256.LessThan(signed, Vector256.Create(limit)).ExtractMostSignificantBits();
            Pack(ref Unsafe.Add(ref first, at), (int)bits, ref Unsafe.Add(ref first, kept));
            kept += BitOperations.PopCount(bits);
        }

        for (; at < keys.Length; at++)
        {
            var key = keys[at];
            Unsafe.Add(ref first, kept) = key;
            kept += key * sign < limit ? 1 : 0;
        }

        return kept;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pack<T>(ref T from, int bits, ref T to)
        where T : struct
    {
        if (typeof(T) == typeof(double))
        {
            var four = Vector256.LoadUnsafe(ref Unsafe.As<T, int>(ref from));
            Avx2.PermuteVar8x32(
                    four,
                    Vector256.LoadUnsafe(ref MemoryMarshal.GetReference(PackedDoubles), (nuint)(8 * bits))
                )
                .StoreUnsafe(ref Unsafe.As<T, int>(ref to));
        }
        else
        {
            var four = Vector128.LoadUnsafe(ref Unsafe.As<T, float>(ref from));
            Avx.PermuteVar(four, Vector128.LoadUnsafe(ref MemoryMarshal.GetReference(Lanes.SetBits), (nuint)(4 * bits)))
                .StoreUnsafe(ref Unsafe.As<T, float>(ref to));
        }
    }
}
