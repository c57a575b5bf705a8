namespace Sampling.Engine.Core.Frames;

/// <summary>Warns of rows of a frame that seem not to be units: totals, and notes under the table.</summary>
internal static class RowCheck
{
    // A file of up to this many cells is searched whole. A larger one, or one with shapes, is searched in the
    // columns that are in memory anyway, unless its last id is out of line.
    private const long SmallFile = 200_000;

    public static void Run(TableColumns file, bool hasShapes, IDiagnostics diagnostics)
    {
        if (file.Count < 3)
        {
            return;
        }

        var totals = new TotalRows();
        if (!hasShapes && (long)file.Count * file.Names.Count <= SmallFile)
        {
            SearchWhole(file, totals, diagnostics);
        }
        else if (!hasShapes && file.Ids is { } ids && IsOutOfLine(ids[ids.Count - 1], ids[ids.Count - 2]))
        {
            var last = file.Row(file.Count - 1);
            int[] numeric = [.. Enumerable.Range(0, last.Length).Where(column => !double.IsNaN(Number(last[column])))];
            AddColumns(file, numeric, totals);
            WarnOfNote(file, last, diagnostics);
        }
        else
        {
            foreach (var (column, values) in file.NumbersInMemory)
            {
                totals.Add(column, values.AsSpan());
            }
        }

        bool IsLabelled(int row) => file.Row(row).Any(cell => TotalRows.IsLabel(cell));
        if (totals.Warning(file.Count, file.Locate, IsLabelled) is { } warning)
        {
            diagnostics.Warn(warning);
        }
    }

    private static bool IsOutOfLine(ReadOnlySpan<char> last, ReadOnlySpan<char> before) =>
        before.ContainsAnyInRange('0', '9')
            ? !last.ContainsAnyInRange('0', '9') || last.Length > 2 * before.Length + 2
            : TotalRows.IsLabel(last);

    private static double Number(ReadOnlySpan<char> cell) =>
        Cells.TryNumber(cell, out var value) || NumberText.TryRead(cell, ',', out value) ? value : double.NaN;

    private static void SearchWhole(TableColumns file, TotalRows totals, IDiagnostics diagnostics)
    {
        int[] columns = [.. Enumerable.Range(0, file.Names.Count)];
        var numbers = Array.ConvertAll(columns, _ => new double[file.Count]);
        var last = new string[columns.Length];
        var loneCells = 0;
        file.Scan(columns, (row, reader) =>
        {
            var filled = 0;
            for (var k = 0; k < columns.Length; k++)
            {
                var cell = reader.Text(columns[k]);
                numbers[k][row] = Number(cell);
                filled += cell.IsEmpty ? 0 : 1;
                last[k] = row == file.Count - 1 ? cell.ToString() : "";
            }

            loneCells += filled == 1 ? 1 : 0;
        });
        for (var k = 0; k < columns.Length; k++)
        {
            totals.Add(file.Names[columns[k]], numbers[k]);
        }

        if (4 * loneCells <= file.Count)
        {
            WarnOfNote(file, last, diagnostics);
        }
    }

    private static void AddColumns(TableColumns file, int[] columns, TotalRows totals)
    {
        const int MostColumns = 4;
        columns = [.. columns.TakeLast(MostColumns)];
        var numbers = Array.ConvertAll(columns, _ => new double[file.Count]);
        file.Scan(columns, (row, reader) =>
        {
            for (var k = 0; k < columns.Length; k++)
            {
                numbers[k][row] = Number(reader.Text(columns[k]));
            }
        });
        for (var k = 0; k < columns.Length; k++)
        {
            totals.Add(file.Names[columns[k]], numbers[k]);
        }
    }

    private static void WarnOfNote(TableColumns file, string[] last, IDiagnostics diagnostics)
    {
        const int LongestShown = 60;
        if (
            last is [var text, _, ..]
            && last.Count(cell => cell != "") == 1
            && text.Contains(' ')
            && text.Any(char.IsLetter)
        )
        {
            diagnostics.Warn(
                $"{file.Locate(file.Count - 1)}: this row holds only '{text[..Math.Min(text.Length, LongestShown)]}', like a "
                    + "note under the table. It is taken as a unit, and can be drawn. If it is none, delete it."
            );
        }
    }
}
