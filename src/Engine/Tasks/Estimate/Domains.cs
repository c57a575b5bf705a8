using System.Globalization;
using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Divides the population by the labels in some columns.</summary>
internal static class Domains
{
    private const string EmptyLabel = "(empty)";

    /// <summary>
    /// All the domains that the frame has, or all that the sample shows if a column was observed in the field.
    /// </summary>
    public static List<Domain> By(IReadOnlyList<string> columns, Frame frame, Sample sample, Observations observations)
    {
        var cells = columns.Select(column => CellsOfRows(column, frame, sample, observations)).ToList();
        var rows = Enumerable.Range(0, sample.Count).ToLookup(row => Join(cells.Select(column => column[row])));
        if (!columns.All(frame.Has))
        {
            return [.. InOrder(rows, group => group.Key).Select(group => new Domain(group.Key, [.. group], null))];
        }

        var texts = columns.Select(frame.Text).ToList();
        var units = Enumerable.Range(0, frame.Count).GroupBy(unit => Join(texts.Select(text => text[unit].ToString())));
        return
        [
            .. InOrder(units, group => group.Key)
                .Select(group => new Domain(group.Key, [.. rows[group.Key]], [.. group])),
        ];
    }

    /// <summary>Numbers by value and then words by their letters, whatever the locale.</summary>
    public static IEnumerable<T> InOrder<T>(IEnumerable<T> items, Func<T, string> label) =>
        items.OrderBy(item => LeadingNumber(label(item))).ThenBy(label, StringComparer.Ordinal);

    private static double LeadingNumber(string label) =>
        double.TryParse(label.Split('/')[0], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : double.PositiveInfinity;

    private static string[] CellsOfRows(string column, Frame frame, Sample sample, Observations observations)
    {
        if (!frame.Has(column))
        {
            return Array.ConvertAll(observations.Cells(column), cell => cell.Text);
        }

        var text = frame.Text(column);
        return [.. sample.Units.Select(unit => text[unit].ToString())];
    }

    private static string Join(IEnumerable<string> labels) =>
        string.Join('/', labels.Select(label => label == "" ? EmptyLabel : label));
}
