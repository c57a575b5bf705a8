using System.Text;

namespace Sampling.Engine.Core.Files;

/// <summary>
/// Writes every CSV output: UTF-8, commas and line feeds, with text that a spreadsheet cannot take for a formula.
/// </summary>
internal sealed class CsvWriter(Stream stream) : IDisposable
{
    private readonly StreamWriter _text = new(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true);

    public static void Write(Stream stream, OutputTable table)
    {
        using var writer = new CsvWriter(stream);
        writer.Row([.. table.Columns.Select(column => column.Name)]);
        var cells = new string[table.Columns.Count];
        for (var row = 0; row < table.Rows; row++)
        {
            for (var column = 0; column < cells.Length; column++)
            {
                cells[column] = table.Columns[column][row];
            }

            writer.Row(cells);
        }
    }

    /// <summary>Undoes the apostrophe that <see cref="Row"/> puts before a would-be formula.</summary>
    public static string Unguard(string cell) => cell.StartsWith('\'') && NeedsGuard(cell.AsSpan(1)) ? cell[1..] : cell;

    public void Row(params ReadOnlySpan<string> cells)
    {
        for (var column = 0; column < cells.Length; column++)
        {
            var cell = NeedsGuard(cells[column]) ? "'" + cells[column] : cells[column];
            _text.Write(NeedsQuotes(cell) ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell);
            _text.Write(column == cells.Length - 1 ? '\n' : ',');
        }
    }

    public void Dispose() => _text.Dispose();

    private static bool NeedsQuotes(string cell)
    {
        foreach (var letter in cell)
        {
            if (letter is ',' or '"' or '\r' or '\n' or ';' or '\t')
            {
                return true;
            }
        }

        return false;
    }

    // Text that already starts with apostrophes gains one more, so that the guard can always be undone.
    private static bool NeedsGuard(ReadOnlySpan<char> cell) =>
        cell.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !Cells.TryNumber(cell, out _);
}
