using System.Globalization;

namespace Sampling;

/// <summary>A table on its way to a file.</summary>
/// <param name="Columns">The columns, all of one length.</param>
/// <param name="Coordinates">The columns that place the rows, if any.</param>
public sealed record OutputTable(IReadOnlyList<OutputColumn> Columns, Coordinates? Coordinates = null)
{
    /// <summary>The column that names the rows, or null for the first.</summary>
    public string? IdColumn { get; init; }

    /// <summary>What the rows are, such as <c>sample</c> or <c>reserve</c>, for a format that names its layer.</summary>
    public string Name { get; init; } = "sample";

    /// <summary>The number of rows.</summary>
    public int Rows => Columns.Count == 0 ? 0 : Columns[0].Count;

    /// <summary>The table for a typed format: a column with any <see cref="Cells.IsCode">code</see> in it is text.</summary>
    public OutputTable KeepingCodes() => this with { Columns = [.. Columns.Select(KeepingCodes)] };

    private static OutputColumn KeepingCodes(OutputColumn column) =>
        column.IsNumeric && Enumerable.Range(0, column.Count).Any(row => Cells.IsCode(column[row]))
            ? OutputColumn.Text(column.Name, column.Count, row => column[row])
            : column;
}

/// <summary>A named column of an output file. Its cells are formatted only when they are written.</summary>
public sealed class OutputColumn
{
    private readonly Func<int, string> _cell;

    private OutputColumn(string name, int count, bool isNumeric, Func<int, string> cell) =>
        (Name, Count, IsNumeric, _cell) = (name, count, isNumeric, cell);

    /// <summary>The header.</summary>
    public string Name { get; }

    /// <summary>The number of cells.</summary>
    public int Count { get; }

    /// <summary>Whether every cell is a number or empty.</summary>
    public bool IsNumeric { get; }

    /// <summary>One cell. A number has a decimal point and round-trip precision.</summary>
    public string this[int row] => _cell(row);

    /// <summary>A column of numbers. NaN is written as an empty cell.</summary>
    public static OutputColumn Numbers(string name, int count, Func<int, double> cell) =>
        new(name, count, true, row =>
            cell(row) is var value && !double.IsNaN(value) ? value.ToString(CultureInfo.InvariantCulture) : ""
        );

    /// <summary>A column of text.</summary>
    /// <param name="name">The header.</param>
    /// <param name="count">The number of cells.</param>
    /// <param name="cell">The text of a row.</param>
    /// <param name="isNumeric">Whether every cell is a number as typed, or empty.</param>
    public static OutputColumn Text(string name, int count, Func<int, string> cell, bool isNumeric = false) =>
        new(name, count, isNumeric, cell);

    /// <summary>The given rows, in the given order.</summary>
    public OutputColumn Take(IReadOnlyList<int> rows) => new(Name, rows.Count, IsNumeric, row => _cell(rows[row]));
}
