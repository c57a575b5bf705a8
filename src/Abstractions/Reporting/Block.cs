namespace Sampling.Reporting;

/// <summary>
/// A piece of a task's answer, for the console and the report: a paragraph, a table or a figure. All text in it is
/// plain, and is escaped when it is shown.
/// </summary>
public abstract record Block
{
    private protected Block() { }
}

/// <summary>A paragraph.</summary>
/// <param name="Text">Its text.</param>
public sealed record TextBlock(string Text) : Block;

/// <summary>A table of formatted cells. Columns of numbers are aligned right.</summary>
/// <param name="Headers">The name of each column.</param>
/// <param name="Rows">The rows, each with a cell for every column.</param>
public sealed record TableBlock(IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<string>> Rows) : Block
{
    /// <summary>Whether every cell of a column is empty or starts as a number does.</summary>
    public bool IsNumeric(int column) =>
        Rows.All(row => row[column] is "" or "–" or [>= '0' and <= '9' or '-' or '±' or '+' or '<', ..]);
}

/// <summary>A chart, which only the report shows.</summary>
/// <param name="Title">Its title.</param>
/// <param name="XLabel">The name of the horizontal axis.</param>
/// <param name="YLabel">The name of the vertical axis.</param>
/// <param name="Series">What is drawn, from the back to the front.</param>
public sealed record FigureBlock(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series) : Block
{
    /// <summary>A sentence or two under the figure.</summary>
    public string? Caption { get; init; }

    /// <summary>Whether a unit is as long on both axes, as on a map.</summary>
    public bool EqualScale { get; init; }

    /// <summary>
    /// At equal scale, the length of a unit of x in units of y: a degree east is shorter than a degree north.
    /// </summary>
    public double XUnitLength { get; init; } = 1;

    /// <summary>On a map, the metres on the ground in a unit of y, which gives it a scale bar. With NaN the bar is in those units.</summary>
    public double? MetresPerUnit { get; init; }

    /// <summary>Whether the vertical axis is logarithmic.</summary>
    public bool LogY { get; init; }

    /// <summary>Names for the rows y = 0, 1, … from the top, in place of a numeric y axis.</summary>
    public IReadOnlyList<string>? Rows { get; init; }
}
