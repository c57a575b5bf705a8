using System.Buffers.Binary;
using Parquet;
using ParquetSharp;
using ChunkMetaData = Parquet.Meta.ColumnMetaData;
using PageEncoding = ParquetSharp.Encoding;

namespace Sampling.ParquetFiles;

/// <summary>Has the library read a chunk of 32-bit integers as 64-bit ones.</summary>
/// <remarks>
/// DuckDB packs the differences of 32-bit integers in up to 33 bits, which Arrow refuses. The packing is the same for
/// both widths, so the chunk is copied into a file of its own that calls it 64-bit. The low 32 bits are the values.
/// </remarks>
internal sealed class WidenedChunk(string path)
{
    private const int Int64Type = 2;

    private readonly Lazy<Parquet.Meta.FileMetaData> _footer = new(() =>
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return ParquetReader.CreateAsync(file).GetAwaiter().GetResult().Metadata!;
    });

    public static bool IsNeeded(ParquetFileReader file, RowGroupReader group, int leaf)
    {
        using var chunk = group.MetaData.GetColumnChunkMetaData(leaf);
        return chunk.Type == PhysicalType.Int32
            && chunk.Encodings.Except([PageEncoding.Rle]).ToList() is [PageEncoding.DeltaBinaryPacked]
            && file.FileMetaData.CreatedBy.Contains("DuckDB", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>A file whose one column is the chunk.</summary>
    public ParquetFileReader Open(int group, int leaf, bool isOptional)
    {
        var chunk = _footer.Value.RowGroups[group].Columns[leaf].MetaData!;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (chunk.TotalCompressedSize > file.Length - chunk.DataPageOffset)
        {
            throw new InvalidDataException("a column lies past the end of the file");
        }

        var pages = new byte[chunk.TotalCompressedSize];
        file.Position = chunk.DataPageOffset;
        file.ReadExactly(pages);

        var footer = Footer(chunk, isOptional);
        var length = new byte[sizeof(int)];
        BinaryPrimitives.WriteInt32LittleEndian(length, footer.Length);
        return new(new MemoryStream([.. "PAR1"u8, .. pages, .. footer, .. length, .. "PAR1"u8]));
    }

    // The structures and the numbers of their fields are those of parquet.thrift.
    private static byte[] Footer(ChunkMetaData chunk, bool isOptional)
    {
        const int PagesAt = 4;
        var root = new Thrift().Text(4, "root").Small(5, 1);
        var column = new Thrift().Small(1, Int64Type).Small(3, isOptional ? 1 : 0).Text(4, "v");
        var pages = new Thrift()
            .Small(1, Int64Type)
            .List(2)
            .List(3)
            .Small(4, (int)chunk.Codec)
            .Large(5, chunk.NumValues)
            .Large(6, chunk.TotalUncompressedSize)
            .Large(7, chunk.TotalCompressedSize)
            .Large(9, PagesAt);
        var group = new Thrift()
            .List(1, new Thrift().Large(2, PagesAt).Structure(3, pages))
            .Large(2, chunk.TotalUncompressedSize)
            .Large(3, chunk.NumValues);
        return new Thrift().Small(1, 1).List(2, root, column).Large(3, chunk.NumValues).List(4, group).Bytes();
    }

    /// <summary>A structure in Thrift's compact protocol. Its fields come in order, and its lists are short.</summary>
    private sealed class Thrift
    {
        private readonly List<byte> _bytes = [];
        private int _lastField;

        private enum Kind
        {
            Small = 5,
            Large = 6,
            Text = 8,
            List = 9,
            Structure = 12,
        }

        public Thrift Small(int field, int number) => Field(field, Kind.Small, Varint(number));

        public Thrift Large(int field, long number) => Field(field, Kind.Large, Varint(number));

        public Thrift Text(int field, string text) =>
            Field(field, Kind.Text, [(byte)text.Length, .. System.Text.Encoding.ASCII.GetBytes(text)]);

        public Thrift Structure(int field, Thrift inner) => Field(field, Kind.Structure, inner.Bytes());

        public Thrift List(int field, params Thrift[] items) =>
            Field(
                field,
                Kind.List,
                [(byte)((items.Length << 4) | (int)Kind.Structure), .. items.SelectMany(item => item.Bytes())]
            );

        public byte[] Bytes() => [.. _bytes, 0];

        private static IEnumerable<byte> Varint(long number)
        {
            var zigzag = (ulong)((number << 1) ^ (number >> 63));
            for (; zigzag >= 0x80; zigzag >>= 7)
            {
                yield return (byte)(zigzag | 0x80);
            }

            yield return (byte)zigzag;
        }

        private Thrift Field(int field, Kind kind, IEnumerable<byte> value)
        {
            _bytes.Add((byte)(((field - _lastField) << 4) | (int)kind));
            _bytes.AddRange(value);
            _lastField = field;
            return this;
        }
    }
}
