using System.Buffers.Binary;

namespace Sampling.StatFiles;

/// <summary>
/// Reads the fields of a binary file in order. No length in the file is believed until the file is seen to be that
/// long, so a damaged one cannot ask for memory.
/// </summary>
internal sealed class ByteCursor(Stream stream, bool isBigEndian = false) : IDisposable
{
    public const int LargestBlock = 64 << 20;

    private readonly long _length = stream.Length;
    private readonly byte[] _word = new byte[8];

    public bool IsBigEndian { get; set; } = isBigEndian;

    public long Position => stream.Position;

    public long Remaining => _length - stream.Position;

    public static ByteCursor Open(string path, bool isBigEndian = false) =>
        new(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16), isBigEndian);

    public static InputException Damaged(string fault) => new($"the file is damaged: {fault}. Get it again.");

    /// <summary>An unsigned integer of up to eight bytes.</summary>
    public static ulong Unsigned(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        if (bytes.Length == sizeof(ulong))
        {
            return isBigEndian
                ? BinaryPrimitives.ReadUInt64BigEndian(bytes)
                : BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        }

        var value = 0UL;
        for (var place = 0; place < bytes.Length; place++)
        {
            value = (value << 8) | bytes[isBigEndian ? place : bytes.Length - 1 - place];
        }

        return value;
    }

    public static double Double(ReadOnlySpan<byte> bytes, bool isBigEndian) =>
        BitConverter.UInt64BitsToDouble(Unsigned(bytes[..sizeof(double)], isBigEndian));

    /// <summary>An unsigned integer of the given number of bytes. One over 2⁶³ comes out negative.</summary>
    public long Integer(int size)
    {
        Fill(_word.AsSpan(0, size));
        return (long)Unsigned(_word.AsSpan(0, size), IsBigEndian);
    }

    public int Int32() => (int)Integer(sizeof(int));

    /// <summary>A number of items, each of which takes at least the given bytes of what follows.</summary>
    public int Count(int bytesEach)
    {
        var count = Int32();
        Require(count * (long)bytesEach);
        return count;
    }

    public byte[] Bytes(long count)
    {
        Require(count);
        if (count > LargestBlock)
        {
            throw new InputException(
                $"a text or a table of labels in the file is over the limit of {LargestBlock >> 20} MB."
            );
        }

        var bytes = new byte[count];
        Fill(bytes);
        return bytes;
    }

    /// <summary>The next bytes as a cursor of their own.</summary>
    public ByteCursor Block(long count) => new(new MemoryStream(Bytes(count)), IsBigEndian);

    public void Fill(Span<byte> bytes)
    {
        Require(bytes.Length);
        stream.ReadExactly(bytes);
    }

    public void Skip(long count)
    {
        Require(count);
        stream.Position += count;
    }

    public void Seek(long position) =>
        stream.Position = position >= 0 && position <= _length ? position : throw Damaged("it points past its own end");

    /// <summary>Moves past the given bytes if they come next.</summary>
    public bool Takes(ReadOnlySpan<byte> expected)
    {
        Span<byte> found = stackalloc byte[expected.Length];
        var length = stream.ReadAtLeast(found, found.Length, throwOnEndOfStream: false);
        var agree = found[..length].SequenceEqual(expected);
        stream.Position -= agree ? 0 : length;
        return agree;
    }

    public void Dispose() => stream.Dispose();

    private void Require(long count)
    {
        if (count < 0 || count > Remaining)
        {
            throw Damaged("it is cut short, or a length in it is wrong");
        }
    }
}
