using System.Text.Json;

namespace Released.Methods;

/// <summary>A JSON array of rows of text, of which the first is the header.</summary>
[Component("rows")]
public sealed class JsonRows : IFileFormat, IWritableFormat
{
    public ITable Open(string path, IDiagnostics diagnostics) =>
        RecordReader.Reading(() => new Table(JsonSerializer.Deserialize<string[][]>(File.ReadAllText(path))!));

    public void Write(Stream stream, OutputTable table)
    {
        var header = table.Columns.Select(column => column.Name);
        var rows = Enumerable.Range(0, table.Rows).Select(row => table.Columns.Select(column => column[row]));
        JsonSerializer.Serialize(stream, rows.Prepend(header));
    }

    private sealed class Table(string[][] rows) : ITable
    {
        public IReadOnlyList<string> Columns { get; } = rows[0];

        public IRowReader Read(IReadOnlyList<int> columns) =>
            new RecordReader(rows.Index().Skip(1).Select(row => (row.Index + 1, (object?[])row.Item)));
    }
}
