namespace Sampling.Engine.Core.Results;

/// <summary>
/// A piece of a task's answer, for the console and the report. All text in it is plain, and is escaped when it is
/// shown.
/// </summary>
internal abstract record Block;

/// <summary>A paragraph.</summary>
internal sealed record TextBlock(string Text) : Block;

/// <summary>A table of formatted cells. Columns of numbers are aligned right.</summary>
internal sealed record TableBlock(IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<string>> Rows) : Block
{
    public bool IsNumeric(int column) =>
        Rows.All(row => row[column] is "" or "–" or [>= '0' and <= '9' or '-' or '±' or '+' or '<', ..]);
}

/// <summary>A chart, which only the report shows.</summary>
internal sealed record FigureBlock(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series) : Block
{
    public string? Caption { get; init; }

    /// <summary>Whether a unit is as long on both axes, as on a map.</summary>
    public bool EqualScale { get; init; }

    /// <summary>
    /// At equal scale, the length of a unit of x in units of y: a degree east is shorter than a degree north.
    /// </summary>
    public double XUnitLength { get; init; } = 1;

    public bool LogY { get; init; }

    /// <summary>Names for the rows y = 0, 1, … from the top, in place of a numeric y axis.</summary>
    public IReadOnlyList<string>? Rows { get; init; }
}

internal enum SeriesStyle
{
    /// <summary>Small grey points behind the rest.</summary>
    Backdrop,
    Points,
    Line,
    LineWithPoints,

    /// <summary>A dashed line, such as a limit or a baseline.</summary>
    Guide,

    /// <summary>Points with a horizontal bar from <see cref="Mark.Low"/> to <see cref="Mark.High"/>.</summary>
    Intervals,
}

internal sealed record Mark(double X, double Y, double Low = double.NaN, double High = double.NaN);

/// <summary>Marks drawn alike. An empty name keeps it out of the legend.</summary>
internal sealed record Series(string Name, SeriesStyle Style, IReadOnlyList<Mark> Marks)
{
    // A mark takes about 150 bytes of the page, which must stay under 2 MB.
    public const int MostMarks = 2000;

    /// <summary>
    /// A series of at most <see cref="MostMarks"/> of the marks, picked at random so that a grid shows no false
    /// stripes.
    /// </summary>
    public static Series Thinned(string name, SeriesStyle style, int count, Func<int, Mark> mark) =>
        count <= MostMarks
            ? new(name, style, [.. Enumerable.Range(0, count).Select(mark)])
            : new(
                FormattableString.Invariant($"{name} ({MostMarks:N0} of {count:N0})"),
                style,
                [.. new RandomSource(count, "figure").Choose(count, MostMarks).Select(mark)]
            );
}
