using System.Globalization;
using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Divides the population by the labels in some columns.</summary>
internal sealed class Domains(
    Frame frame,
    Sample sample,
    Observations observations,
    EstimationRules rules,
    IDiagnostics diagnostics
)
{
    private const string EmptyLabel = "(empty)";

    /// <summary>
    /// All the domains that the frame has, or all that the sample shows if a column was observed in the field.
    /// </summary>
    public List<Domain> By(IReadOnlyList<string> columns)
    {
        var cells = columns.Select(CellsOfRows).ToList();
        foreach (var (column, labels) in columns.Zip(cells))
        {
            if (labels.Count(IsMissing) is > 0 and var count)
            {
                diagnostics.Warn(
                    $"'{column}' has no label for {Rounding.Count(count)} of the sampled units. They form the domain '{EmptyLabel}'."
                );
            }
        }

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

    private string[] CellsOfRows(string column)
    {
        if (!frame.Has(column))
        {
            var cells = observations.Cells(column);
            observations.CheckLabels(column, cells);
            return Array.ConvertAll(cells, cell => cell.Text);
        }

        var text = frame.Text(column);
        return [.. sample.Units.Select(unit => text[unit].ToString())];
    }

    private bool IsMissing(string label) => rules.Domains == DomainRule.Own ? Cells.IsMissing(label) : label == "";

    private string Join(IEnumerable<string> labels) =>
        string.Join('/', labels.Select(label => IsMissing(label) ? EmptyLabel : label));
}
