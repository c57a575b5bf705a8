using System.Globalization;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>A part of the population that gets its own estimates.</summary>
/// <param name="Label">Its label; empty for the whole frame.</param>
/// <param name="Holds">Whether a row of the sample lies in it.</param>
/// <param name="Units">Its units, if the frame tells them. Null for the whole frame too.</param>
internal sealed record Domain(string Label, Func<int, bool> Holds, ImmutableArray<int>? Units)
{
    private const string EmptyLabel = "(empty)";

    public static Domain Whole { get; } = new("", _ => true, null);

    public bool IsWhole => Label == "";

    /// <summary>
    /// The domains of some columns: all that the frame has, or all that the sample shows if a column was observed in
    /// the field.
    /// </summary>
    public static List<Domain> By(IReadOnlyList<string> columns, Frame frame, Sample sample, Observations observations)
    {
        if (columns.All(frame.Has))
        {
            var labelOf = Labeller(frame, columns);
            string[] ofRows = [.. sample.Units.Select(labelOf)];
            return
            [
                .. InOrder(Enumerable.Range(0, frame.Count).GroupBy(labelOf), group => group.Key)
                    .Select(group => new Domain(group.Key, row => ofRows[row] == group.Key, [.. group])),
            ];
        }

        var cells = columns
            .Select(column =>
                frame.Has(column)
                    ? [.. sample.Units.Select(unit => frame.Text(column)[unit].ToString())]
                    : Array.ConvertAll(observations.Cells(column), cell => cell.Text)
            )
            .ToList();
        string[] labels =
        [
            .. Enumerable.Range(0, sample.Count).Select(row => Join(cells.Select(column => column[row]))),
        ];
        return
        [
            .. InOrder(labels.Distinct(), label => label)
                .Select(label => new Domain(label, row => labels[row] == label, null)),
        ];
    }

    /// <summary>The label that some columns of the frame give each unit.</summary>
    public static Func<int, string> Labeller(Frame frame, IReadOnlyList<string> columns)
    {
        var texts = columns.Select(frame.Text).ToList();
        return unit => Join(texts.Select(text => text[unit].ToString()));
    }

    /// <summary>Numbers by value and then words by their letters, whatever the locale.</summary>
    public static IEnumerable<T> InOrder<T>(IEnumerable<T> items, Func<T, string> label) =>
        items
            .OrderBy(item =>
                double.TryParse(
                    label(item).Split('/')[0],
                    NumberStyles.Float,
                    CultureInfo.InvariantCulture,
                    out var number
                )
                    ? number
                    : double.PositiveInfinity
            )
            .ThenBy(label, StringComparer.Ordinal);

    private static string Join(IEnumerable<string> labels) =>
        string.Join('/', labels.Select(label => label == "" ? EmptyLabel : label));
}
