using System.Globalization;
using Sampling.Engine.Analysis.Comparison;

namespace Sampling.Engine.Core.Frames;

/// <summary>A file's columns in frame order, led by a column of row numbers where the file has no ids.</summary>
/// <param name="file">The file's columns, or null for a bare list.</param>
/// <param name="count">The number of units.</param>
/// <param name="order">The file's row for each unit, or null if the frame is not sorted.</param>
/// <param name="numbering">The name of the column of row numbers, or null for none.</param>
internal sealed class ArrangedColumns(TableColumns? file, int count, int[]? order, string? numbering) : ColumnSource
{
    public override int Count => count;

    public override IReadOnlyList<string> Names { get; } =
    [.. numbering is null ? [] : new[] { numbering }, .. file?.Names ?? []];

    /// <summary>The stable order of a file's rows by the given columns. Missing numbers come last.</summary>
    public static int[] Sort(TableColumns file, IEnumerable<string> columns)
    {
        var rows = Enumerable.Range(0, file.Count).OrderBy(_ => 0);
        foreach (var text in columns.Where(column => file.IndexOf(column) >= 0).Select(file.Text))
        {
            var numbers = new double[text.Count];
            rows = Enumerable.Range(0, text.Count).All(row => Cells.TryNumber(text[row], out numbers[row]))
                ? rows.ThenBy(row => double.IsNaN(numbers[row]) ? double.PositiveInfinity : numbers[row])
                : rows.ThenBy(row => row, Comparer<int>.Create((a, b) => text[a].SequenceCompareTo(text[b])));
        }

        return [.. rows];
    }

    public override string Locate(int unit) => file?.Locate(Row(unit)) ?? base.Locate(unit);

    public override ImmutableArray<double> Numbers(string column)
    {
        if (column == numbering)
        {
            return [.. Enumerable.Range(0, count).Select(unit => Row(unit) + 1.0)];
        }

        var values = file!.Numbers(column);
        return order is null ? values : Array.ConvertAll(order, row => values[row]).Freeze();
    }

    public override TextColumn Text(string column)
    {
        if (column == numbering)
        {
            return TextColumn.Of(Enumerable.Range(0, count).Select(Number));
        }

        var cells = file!.Text(column);
        return order is null ? cells : cells.Take(order);
    }

    /// <summary>Every column for the given units.</summary>
    public TextColumn[] Rows(IReadOnlyList<int> units)
    {
        var cells = file?.Rows(order is null ? units : [.. units.Select(Row)]) ?? [];
        return numbering is null ? cells : [TextColumn.Of(units.Select(Number)), .. cells];
    }

    private int Row(int unit) => order is null ? unit : order[unit];

    private string Number(int unit) => (Row(unit) + 1).ToString(CultureInfo.InvariantCulture);
}
