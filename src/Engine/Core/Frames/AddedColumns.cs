using System.Globalization;

namespace Sampling.Engine.Core.Frames;

/// <summary>A numeric column that is worked out, rather than read.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Values">Gives its values for a number of entries, each of which names a unit.</param>
internal sealed record AddedColumn(string Name, Func<int, Func<int, int>, ImmutableArray<double>> Values)
{
    public static AddedColumn Of(string name, Func<int, double> value) =>
        new(name, (count, unitOf) =>
            Enumerable.Range(0, count).Select(entry => value(unitOf(entry))).ToArray().Freeze()
        );

    /// <summary>A value as a cell. One that was stored as a single has no more digits than it had then.</summary>
    public static string Cell(double value) =>
        value switch
        {
            double.NaN => "",
            _ when (float)value == value && !double.IsInteger(value) => ((float)value).ToString(
                CultureInfo.InvariantCulture
            ),
            _ => value.ToString(CultureInfo.InvariantCulture),
        };
}

/// <summary>The columns of a frame, and then some that are worked out.</summary>
internal sealed class AddedColumns(Frame frame, IReadOnlyList<AddedColumn> added) : ColumnSource
{
    public override int Count => frame.Count;

    public override IReadOnlyList<string> Names { get; } = [.. frame.Columns, .. added.Select(column => column.Name)];

    public override ImmutableArray<double>? Measures => frame.Measures;

    public override string Locate(int unit) => frame.Locate(unit);

    public override ImmutableArray<double> Numbers(string column) =>
        Find(column)?.Values(Count, unit => unit) ?? frame.NumbersOrMissing(column);

    public override TextColumn Text(string column)
    {
        if (Find(column) is null)
        {
            return frame.Text(column);
        }

        // Neighbouring units mostly share their class.
        var (last, text) = (double.NaN, "");
        var cells = new TextColumn.Builder();
        foreach (var value in Numbers(column))
        {
            (last, text) = (value, value == last ? text : AddedColumn.Cell(value));
            cells.Add(text);
        }

        return cells.Build();
    }

    private AddedColumn? Find(string name) => added.FirstOrDefault(column => column.Name == name);
}
