using System.Globalization;

namespace Sampling;

/// <summary>Builds a frame from data in memory.</summary>
/// <param name="count">The number of units.</param>
public sealed class FrameBuilder(int count)
{
    private readonly OrderedDictionary<string, object> _columns = [];

    /// <summary>Adds a numeric column. NaN stands for a missing value.</summary>
    public FrameBuilder Add(string name, IEnumerable<double> values)
    {
        ImmutableArray<double> column = [.. values];
        return column.Any(double.IsInfinity)
            ? throw new ArgumentException($"Column '{name}' holds an infinite value.", nameof(values))
            : Add(name, column, column.Length);
    }

    /// <summary>Adds a text column.</summary>
    public FrameBuilder Add(string name, IEnumerable<string?> values)
    {
        var column = TextColumn.Of(values);
        return Add(name, column, column.Count);
    }

    /// <summary>The frame of the columns so far.</summary>
    /// <param name="idColumn">The column of unique ids; by default units go by their row number.</param>
    /// <param name="coordinates">The columns that place the units, if any.</param>
    public Frame Build(string? idColumn = null, Coordinates? coordinates = null) =>
        new(new Source(count, new(_columns)), idColumn, coordinates);

    private FrameBuilder Add(string name, object column, int length)
    {
        if (length != count)
        {
            throw new ArgumentException($"Column '{name}' has {length} values for {count} units.", nameof(name));
        }

        _columns.Add(name, column);
        return this;
    }

    private sealed class Source(int count, OrderedDictionary<string, object> columns) : ColumnSource
    {
        public override int Count => count;

        public override IReadOnlyList<string> Names { get; } = [.. columns.Keys];

        public override ImmutableArray<double> Numbers(string column) =>
            columns[column] is TextColumn text
                ? [.. Enumerable.Range(0, count).Select(unit => Parse(text[unit], column, unit))]
                : (ImmutableArray<double>)columns[column];

        public override TextColumn Text(string column) =>
            columns[column] as TextColumn
            ?? TextColumn.Of(
                Numbers(column).Select(value => double.IsNaN(value) ? "" : value.ToString(CultureInfo.InvariantCulture))
            );

        private double Parse(ReadOnlySpan<char> cell, string column, int unit) =>
            Cells.TryNumber(cell, out var value) ? value : throw Cells.NotANumber(cell, column, Locate(unit));
    }
}
