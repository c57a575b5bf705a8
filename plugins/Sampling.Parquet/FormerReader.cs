using System.Reflection;
using Parquet;
using Parquet.Schema;

namespace Sampling.ParquetFiles;

/// <summary>
/// The reading of release 1.0, kept so that its runs can be repeated. It misreads some version-2 encodings, gives times
/// of day as counts, and knows no geometry.
/// </summary>
internal static class FormerReader
{
    // A row group's columns are unpacked whole, and writers keep groups to about a million rows.
    private const long MostRowsInGroup = 50_000_000,
        LargestChunk = 2_000_000_000;

    public static ITable Open(string path) =>
        RecordReader.Reading(() =>
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var reader = Reader(file);
            if (
                reader.Metadata!.RowGroups.Exists(group =>
                    group.NumRows > MostRowsInGroup
                    || group.Columns.Exists(chunk => chunk.MetaData?.TotalUncompressedSize > LargestChunk)
                )
            )
            {
                throw new InputException(
                    $"a row group is over the limit of {MostRowsInGroup} rows or 2 GB a column. "
                        + "Write the file with smaller row groups."
                );
            }

            return new Table(path, [.. Fields(reader).Select(field => field.Name.Trim())]);
        });

    private static ParquetReader Reader(Stream file) =>
        ParquetReader.CreateAsync(file, new() { TreatByteArrayAsString = false }).GetAwaiter().GetResult();

    private static List<DataField> Fields(ParquetReader reader) =>
        [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];

    private static IEnumerable<(int Line, object?[] Cells)> Rows(string path, IReadOnlyList<int> columns)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var reader = Reader(file);
        var fields = Fields(reader);
        var (line, cells) = (0, new object?[fields.Count]);
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            var values = columns
                .Select(column =>
                    (Func<int, object?>)
                        typeof(FormerReader)
                            .GetMethod(nameof(Column), BindingFlags.NonPublic | BindingFlags.Static)!
                            .MakeGenericMethod(fields[column].ClrType)
                            .Invoke(null, [group, fields[column]])!
                )
                .ToArray();
            for (var row = 0; row < group.RowCount; row++)
            {
                for (var k = 0; k < values.Length; k++)
                {
                    cells[columns[k]] = values[k](row);
                }

                yield return (++line, cells);
            }
        }
    }

    private static Func<int, object?> Column<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (!field.IsNullable)
        {
            var present = new T[group.RowCount];
            group.ReadAsync(field, present.AsMemory()).AsTask().GetAwaiter().GetResult();
            return row => Plain(present[row]);
        }

        var values = new T?[group.RowCount];
        group.ReadAsync(field, values.AsMemory()).AsTask().GetAwaiter().GetResult();
        return row => Plain(values[row]);
    }

    // Some writers do not mark their text as text. Other bytes, such as a geometry, have no place in a table of values.
    private static object? Plain(object? value) =>
        value switch
        {
            ReadOnlyMemory<char> text => text.ToString(),
            ReadOnlyMemory<byte> bytes => System.Text.Unicode.Utf8.IsValid(bytes.Span) && !bytes.Span.Contains((byte)0)
                ? System.Text.Encoding.UTF8.GetString(bytes.Span)
                : null,
            _ => value,
        };

    private sealed class Table(string path, string[] names) : ITable
    {
        public IReadOnlyList<string> Columns => names;

        public IRowReader Read(IReadOnlyList<int> columns) => new RecordReader(Rows(path, columns));
    }
}
