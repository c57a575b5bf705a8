using System.Numerics;
using System.Runtime.InteropServices;

namespace Sampling.Raster;

/// <summary>Undoes the differences that a TIFF file takes along a row before it compresses it.</summary>
internal static class Predictors
{
    public const int FloatingPoint = 3;
    private const int Horizontal = 2;

    /// <param name="row">The row, which is left little-endian.</param>
    /// <param name="predictor">The value of the tag.</param>
    /// <param name="size">The bytes in a value.</param>
    /// <param name="stride">The values in a cell.</param>
    /// <param name="needsSwap">Whether the bytes of each value are to be reversed first.</param>
    public static void Undo(Span<byte> row, int predictor, int size, int stride, bool needsSwap)
    {
        for (var start = 0; needsSwap && size > 1 && start < row.Length; start += size)
        {
            row.Slice(start, size).Reverse();
        }

        if (predictor == FloatingPoint)
        {
            Accumulate(row, stride);
            Interleave(row, size);
            return;
        }

        switch (predictor == Horizontal ? size : 0)
        {
            case 1:
                Accumulate(row, stride);
                break;
            case 2:
                Accumulate(MemoryMarshal.Cast<byte, ushort>(row), stride);
                break;
            case 4:
                Accumulate(MemoryMarshal.Cast<byte, uint>(row), stride);
                break;
            case 8:
                Accumulate(MemoryMarshal.Cast<byte, ulong>(row), stride);
                break;
        }
    }

    private static void Accumulate<T>(Span<T> values, int stride)
        where T : IBinaryInteger<T>
    {
        for (var index = stride; index < values.Length; index++)
        {
            values[index] += values[index - stride];
        }
    }

    // The row has the highest byte of every value first, then the next, and so on.
    private static void Interleave(Span<byte> row, int size)
    {
        var planes = row.ToArray();
        var count = row.Length / size;
        for (var value = 0; value < count; value++)
        {
            for (var part = 0; part < size; part++)
            {
                row[(value * size) + part] = planes[((size - 1 - part) * count) + value];
            }
        }
    }
}
