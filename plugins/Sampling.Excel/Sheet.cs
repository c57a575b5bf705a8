using ExcelDataReader;

namespace Sampling.Excel;

/// <summary>The rows of one sheet of a workbook.</summary>
internal sealed class Sheet(WorkbookFile file, int index, SheetCells values)
{
    // Known once a pass has begun.
    private CellRange[] _merged = [];

    /// <summary>The number of cells up to the last that is not blank.</summary>
    public static int Reach(object?[] cells) => Array.FindLastIndex(cells, cell => !IsBlank(cell)) + 1;

    public static int Filled(object?[] cells) => cells.Count(cell => !IsBlank(cell));

    /// <summary>The first range of cells below a line that is merged over several rows, or null.</summary>
    public CellRange? FirstMergeBelow(int line) =>
        _merged.Where(range => range.FromRow >= line && range.ToRow > range.FromRow).MinBy(range => range.FromRow);

    /// <summary>The rows after line <paramref name="skip"/> that are not blank.</summary>
    public IEnumerable<(int Line, object?[] Cells)> Rows(int skip, int? width)
    {
        using var reader = file.Open();
        for (var sheet = 0; sheet < index; sheet++)
        {
            reader.NextResult();
        }

        _merged = reader.MergeCells ?? [];
        for (var line = 1; reader.Read(); line++)
        {
            var cells = new object?[width ?? reader.FieldCount];
            for (var column = 0; column < Math.Min(cells.Length, reader.FieldCount); column++)
            {
                cells[column] = values.Value(reader, column);
            }

            if (line > skip && Reach(cells) > 0)
            {
                yield return (line, cells);
            }
        }
    }

    /// <summary>The decimal mark that each column's text cells agree on, or null.</summary>
    public char?[] DecimalMarks(int skip, int width)
    {
        // One cell that needs each mark says all that a column has to say.
        var witnesses = Enumerable.Range(0, width).Select(_ => new Dictionary<char, string>()).ToList();
        foreach (var (_, cells) in Rows(skip, width))
        {
            for (var column = 0; column < width; column++)
            {
                if (cells[column] is string text && NumberText.SharedMark([text.Trim()]) is { } mark)
                {
                    witnesses[column].TryAdd(mark, text.Trim());
                }
            }
        }

        return [.. witnesses.Select(column => NumberText.SharedMark(column.Values))];
    }

    private static bool IsBlank(object? cell) =>
        cell is null || (cell is string text && string.IsNullOrWhiteSpace(text));
}
