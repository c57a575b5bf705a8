using System.IO.Compression;

namespace Sampling.StatFiles;

/// <summary>The bytes of a <c>.sav</c> file's rows, a block at a time. A <c>.zsav</c> file's blocks are unpacked.</summary>
internal sealed class SpssData(string path, SpssLayout layout) : IDisposable
{
    private const int PlainBlock = 1 << 16;
    private const long AlwaysAllowed = 64 << 20;
    private const int LargestRatio = 200;

    private readonly ByteCursor _file = ByteCursor.Open(path, layout.IsBigEndian);
    private IEnumerator<byte[]>? _blocks;
    private byte[] _block = [];
    private int _at;

    /// <summary>False if the data end first.</summary>
    public bool Read(Span<byte> bytes)
    {
        while (bytes.Length > _block.Length - _at)
        {
            _block.AsSpan(_at).CopyTo(bytes);
            bytes = bytes[(_block.Length - _at)..];
            _at = _block.Length;
            _blocks ??= (layout.Compression == SpssCompression.Zlib ? PackedBlocks() : PlainBlocks()).GetEnumerator();
            if (!_blocks.MoveNext())
            {
                return false;
            }

            (_block, _at) = (_blocks.Current, 0);
        }

        _block.AsSpan(_at, bytes.Length).CopyTo(bytes);
        _at += bytes.Length;
        return true;
    }

    public void Dispose()
    {
        _blocks?.Dispose();
        _file.Dispose();
    }

    private static byte[] Unpack(byte[] packed, int length)
    {
        try
        {
            using var zlib = new ZLibStream(new MemoryStream(packed), CompressionMode.Decompress);
            var block = new byte[length];
            zlib.ReadExactly(block);

            // Reading on to the end checks the checksum.
            return zlib.ReadByte() < 0 ? block : throw new InvalidDataException();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw ByteCursor.Damaged("a compressed block cannot be unpacked");
        }
    }

    private IEnumerable<byte[]> PlainBlocks()
    {
        _file.Seek(layout.DataStart);
        while (_file.Remaining > 0)
        {
            yield return _file.Bytes(Math.Min(_file.Remaining, PlainBlock));
        }
    }

    // A header points to a trailer, which lists the blocks.
    private IEnumerable<byte[]> PackedBlocks()
    {
        const int EntryLength = 24;
        _file.Seek(layout.DataStart + sizeof(long));
        var allowed = Math.Max(AlwaysAllowed, LargestRatio * _file.Remaining);
        _file.Seek(_file.Integer(sizeof(long)));
        _file.Skip(EntryLength - sizeof(int));
        using var entries = _file.Block(_file.Int32() * (long)EntryLength);
        while (entries.Remaining > 0)
        {
            entries.Skip(sizeof(long));
            _file.Seek(entries.Integer(sizeof(long)));
            var (length, packedLength) = (entries.Int32(), entries.Int32());
            if (length is < 0 or > ByteCursor.LargestBlock)
            {
                throw ByteCursor.Damaged("the length of a compressed block is wrong");
            }

            allowed -= length;
            yield return allowed >= 0
                ? Unpack(_file.Bytes(packedLength), length)
                : throw new InputException(
                    $"the file unpacks to over {AlwaysAllowed >> 20} MB and over {LargestRatio} times its size, "
                        + "which is the limit. If it is sound, save it as .sav."
                );
        }
    }
}
