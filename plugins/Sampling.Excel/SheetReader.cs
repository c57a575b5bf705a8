namespace Sampling.Excel;

/// <summary>One pass over the rows of a sheet. A number in a text cell may have either decimal mark.</summary>
/// <param name="rows">The rows.</param>
/// <param name="names">The names of the columns.</param>
/// <param name="markOf">The decimal mark that the config or a column's text cells call for, or null.</param>
internal sealed class SheetReader(
    IEnumerable<(int Line, object?[] Cells)> rows,
    string[] names,
    Func<int, char?> markOf
) : IRowReader
{
    private readonly IEnumerator<(int Line, object?[] Cells)> _rows = rows.GetEnumerator();

    public int Line => _rows.Current.Line;

    public bool MoveNext() => RecordReader.Reading(_rows.MoveNext);

    public ReadOnlySpan<char> Text(int column) => RecordReader.Format(_rows.Current.Cells[column]);

    public bool TryNumber(int column, out double value)
    {
        if (_rows.Current.Cells[column] is double number)
        {
            return double.IsFinite(value = number);
        }

        var text = Text(column);
        var mark = text.ContainsAny('.', ',') ? markOf(column) ?? NumberText.MarkOf(text) : '.';
        if (mark is null && text.Contains(','))
        {
            throw NumberText.Ambiguous(text, names[column], null);
        }

        return NumberText.TryRead(text, mark ?? '.', out value) || (mark != ',' && Cells.TryNumber(text, out value));
    }

    public void Dispose() => _rows.Dispose();
}
