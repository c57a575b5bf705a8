using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>
/// Operations across the four lanes of a vector, which give the same bits with or without hardware support.
/// </summary>
[Experimental(Kernels.DiagnosticId)]
public static class Lanes
{
    // For each set of four bits, the numbers of those that are set.
    // csharpier-ignore
    internal static ReadOnlySpan<int> SetBits =>
    [
        0, 0, 0, 0,  0, 0, 0, 0,  1, 0, 0, 0,  0, 1, 0, 0,
        2, 0, 0, 0,  0, 2, 0, 0,  1, 2, 0, 0,  0, 1, 2, 0,
        3, 0, 0, 0,  0, 3, 0, 0,  1, 3, 0, 0,  0, 1, 3, 0,
        2, 3, 0, 0,  0, 2, 3, 0,  1, 2, 3, 0,  0, 1, 2, 3,
    ];

    /// <summary>The least lane. None may be NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Least(Vector256<double> values)
    {
        var half = Vector128.MinNative(values.GetLower(), values.GetUpper());
        return double.MinNative(half[0], half[1]);
    }

    /// <summary>The sum of the lanes, in a fixed order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Sum(Vector256<double> values)
    {
        var half = values.GetLower() + values.GetUpper();
        return half[0] + half[1];
    }

    /// <summary>One bit for each lane that is no greater than its limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint AtMost(Vector256<double> values, Vector256<double> limit) =>
        Vector256.LessThanOrEqual(values, limit).ExtractMostSignificantBits();
}

/// <summary>A value for each of the 16 slots of a leaf.</summary>
/// <param name="A">Slots 0 to 3.</param>
/// <param name="B">Slots 4 to 7.</param>
/// <param name="C">Slots 8 to 11.</param>
/// <param name="D">Slots 12 to 15.</param>
[Experimental(Kernels.DiagnosticId)]
public readonly record struct LeafValues(
    Vector256<double> A,
    Vector256<double> B,
    Vector256<double> C,
    Vector256<double> D
)
{
    /// <summary>Reads 16 values in a row, which the caller knows to be there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LeafValues From(ref readonly double first) =>
        new(
            Vector256.LoadUnsafe(in first),
            Vector256.LoadUnsafe(in first, 4),
            Vector256.LoadUnsafe(in first, 8),
            Vector256.LoadUnsafe(in first, 12)
        );

    /// <summary>One bit for each slot whose value is no greater than the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint AtMost(double limit)
    {
        var all = Vector256.Create(limit);
        return Lanes.AtMost(A, all)
            | (Lanes.AtMost(B, all) << 4)
            | (Lanes.AtMost(C, all) << 8)
            | (Lanes.AtMost(D, all) << 12);
    }

    /// <summary>The least value among the slots whose bits are set; infinity if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Least(uint slots)
    {
        var bits = Vector256.Create((ulong)slots);
        return Lanes.Least(
            Vector256.MinNative(
                Vector256.MinNative(Only(A, bits), Only(B, bits >> 4)),
                Vector256.MinNative(Only(C, bits >> 8), Only(D, bits >> 12))
            )
        );
    }

    /// <summary>Writes the 16 values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(Span<double> destination)
    {
        ref var first = ref destination[..BoxTree.LeafSize][0];
        A.StoreUnsafe(ref first);
        B.StoreUnsafe(ref first, 4);
        C.StoreUnsafe(ref first, 8);
        D.StoreUnsafe(ref first, 12);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Only(Vector256<double> values, Vector256<ulong> bits) =>
        Vector256.ConditionalSelect(
            Vector256.Equals(bits & Vector256.Create(1UL, 2, 4, 8), Vector256<ulong>.Zero).AsDouble(),
            Vector256.Create(double.PositiveInfinity),
            values
        );
}
