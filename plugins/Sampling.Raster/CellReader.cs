using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;

namespace Sampling.Raster;

/// <summary>Gives an image's stored values a row at a time, keeping only the blocks of that row. Not thread-safe.</summary>
internal sealed class CellReader(TiffImage image, double absent) : IDisposable
{
    private readonly Dictionary<int, (int Down, byte[]? Bytes)> _blocks = [];

    /// <summary>Writes the values of one band along a row. A row in the blocks of the last costs no unpacking.</summary>
    public void Read(int row, int band, Span<double> values)
    {
        var (down, within) = Math.DivRem(row, image.BlockHeight);
        var length = image.RowLength;
        for (var across = 0; across < image.BlocksAcross; across++)
        {
            var start = across * image.BlockWidth;
            var part = values.Slice(start, Math.Min(image.BlockWidth, image.Width - start));
            if (Block(image.IsInterleaved ? 0 : band, down, across) is { } bytes)
            {
                Convert(bytes.AsSpan(within * length, length), image.IsInterleaved ? band : 0, part);
            }
            else
            {
                part.Fill(absent);
            }
        }
    }

    public void Dispose() => image.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Convert<T>(ReadOnlySpan<byte> bytes, int first, int stride, Span<double> values)
        where T : struct, System.Numerics.INumberBase<T>
    {
        var stored = MemoryMarshal.Cast<byte, T>(bytes);
        for (var column = 0; column < values.Length; column++)
        {
            values[column] = double.CreateTruncating(stored[first + (column * stride)]);
        }
    }

    private byte[]? Block(int plane, int down, int across)
    {
        var slot = (plane * image.BlocksAcross) + across;
        if (!_blocks.TryGetValue(slot, out var kept) || kept.Down != down)
        {
            var block = (((plane * image.BlocksDown) + down) * image.BlocksAcross) + across;
            _blocks[slot] = kept = (down, RecordReader.Reading(() => image.Read(block, kept.Bytes)));
        }

        return kept.Bytes;
    }

    private void Convert(ReadOnlySpan<byte> bytes, int first, Span<double> values)
    {
        Conversion convert = (image.Format, image.Bits) switch
        {
            (_, < 8) => Unpack,
            (SampleFormat.IEEEFP, 32) => Convert<float>,
            (SampleFormat.IEEEFP, _) => Convert<double>,
            (SampleFormat.INT, 8) => Convert<sbyte>,
            (SampleFormat.INT, 16) => Convert<short>,
            (SampleFormat.INT, 32) => Convert<int>,
            (SampleFormat.INT, _) => Convert<long>,
            (_, 8) => Convert<byte>,
            (_, 16) => Convert<ushort>,
            (_, 32) => Convert<uint>,
            _ => Convert<ulong>,
        };
        convert(bytes, first, image.Stride, values);
    }

    private void Unpack(ReadOnlySpan<byte> bytes, int first, int stride, Span<double> values)
    {
        for (var column = 0; column < values.Length; column++)
        {
            var bit = (first + (column * stride)) * image.Bits;
            values[column] = (bytes[bit / 8] >> (8 - image.Bits - (bit % 8))) & ((1 << image.Bits) - 1);
        }
    }

    private delegate void Conversion(ReadOnlySpan<byte> bytes, int first, int stride, Span<double> values);
}
