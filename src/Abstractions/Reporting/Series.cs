namespace Sampling.Reporting;

/// <summary>How the marks of a series are drawn.</summary>
public enum SeriesStyle
{
    /// <summary>Small grey points behind the rest.</summary>
    Backdrop,

    /// <summary>Points.</summary>
    Points,

    /// <summary>A line, which a mark without a value breaks.</summary>
    Line,

    /// <summary>A line with a point at each mark.</summary>
    LineWithPoints,

    /// <summary>A dashed line, such as a limit or a baseline.</summary>
    Guide,

    /// <summary>Points with a horizontal bar from <see cref="Mark.Low"/> to <see cref="Mark.High"/>.</summary>
    Intervals,

    /// <summary>A thin grey line behind the rest, which a mark without a value breaks.</summary>
    Outline,

    /// <summary>Small pale points behind the rest, in the colour of the next series that has one.</summary>
    Tint,

    /// <summary>Open circles.</summary>
    Hollow,
}

/// <summary>One point of a figure.</summary>
/// <param name="X">Its place across.</param>
/// <param name="Y">Its place up.</param>
/// <param name="Low">The left end of its interval, if it has one.</param>
/// <param name="High">The right end of its interval, if it has one.</param>
public sealed record Mark(double X, double Y, double Low = double.NaN, double High = double.NaN);

/// <summary>Marks drawn alike.</summary>
/// <param name="Name">Its name in the legend. An empty one keeps it out.</param>
/// <param name="Style">How it is drawn.</param>
/// <param name="Marks">The marks.</param>
public sealed record Series(string Name, SeriesStyle Style, IReadOnlyList<Mark> Marks)
{
    /// <summary>The most marks that suit one series. Each takes about 150 bytes of the report.</summary>
    public static int MostMarks => 2000;

    /// <summary>
    /// A series of at most <see cref="MostMarks"/> of the marks, picked at random so that a grid shows no false
    /// stripes.
    /// </summary>
    public static Series Thinned(string name, SeriesStyle style, int count, Func<int, Mark> mark)
    {
        if (count <= MostMarks)
        {
            return new(name, style, [.. Enumerable.Range(0, count).Select(mark)]);
        }

        var shown = new RandomSource(count, "figure").Choose(count, MostMarks);
        var label = FormattableString.Invariant($"{name} ({MostMarks:N0} of {count:N0})");
        return new(label, style, [.. shown.Select(mark)]);
    }
}
