using System.Globalization;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Frames;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Divides the population by the labels in some columns.</summary>
internal sealed class Domains(
    FieldSample field,
    Dispositions dispositions,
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
        var isOfFrame = field.HasFrame && columns.All(field.Frame.Has);
        var each = columns.Select(column => isOfFrame ? OfUnits(column) : OfRows(column)).ToList();
        ImmutableArray<int> OfSample(Labelling labels) =>
            isOfFrame ? ImmutableArray.CreateRange(field.Sample.Units, unit => labels.Codes[unit]) : labels.Codes;
        foreach (var (column, labels) in columns.Zip(each))
        {
            WarnOfEmpty(column, labels with { Codes = OfSample(labels) });
        }

        var crossed = each.Aggregate((first, second) => first.Cross(second));
        var rows = (crossed with { Codes = OfSample(crossed) }).Groups();
        var units = isOfFrame ? crossed.Groups() : null;
        var breakdown = string.Join('/', columns);
        var domains = crossed
            .Labels.Select(
                (label, code) => new Domain(label, rows[code], units?[code].Freeze()) { Breakdown = breakdown }
            )
            .Where(domain => isOfFrame || Array.Exists(domain.Rows!, dispositions.IsMeasured));
        return [.. InOrder(domains, domain => domain.Label)];
    }

    /// <summary>The two domains of a difference.</summary>
    /// <exception cref="InputException">A label names no domain, or several.</exception>
    public static (Domain First, Domain Second) Find(DifferenceSection difference, IEnumerable<Domain> domains)
    {
        var breakdown = difference.By is { } by ? string.Join('/', by) : null;
        List<Domain> among =
        [
            .. domains.Where(domain => !domain.IsWhole && (breakdown is null || domain.Breakdown == breakdown)),
        ];
        var (first, second) = (difference.Between[0], difference.Between[1]);
        if (difference.Between.FirstOrDefault(label => !among.Exists(domain => domain.Label == label)) is { } unknown)
        {
            var suggestion =
                among.Count == 0
                    ? "Its columns must be under `by` or `breakdowns`."
                    : Spelling.Suggest(unknown, among.Select(domain => domain.Label));
            throw new InputException($"`differences` names the domain '{unknown}', which there is not. {suggestion}");
        }

        var pairs = among
            .Where(domain => domain.Label == first)
            .SelectMany(one => among.Where(domain => domain.Label == second).Select(other => (one, other)))
            .ToList();
        var alike = pairs.Count == 1 ? pairs : pairs.FindAll(pair => pair.one.Breakdown == pair.other.Breakdown);
        return alike is [var only]
            ? only
            : throw new InputException(
                $"several breakdowns have the domains '{first}' and '{second}'. Say which, as in "
                    + $"{{between: [{first}, {second}], by: {pairs[0].one.Breakdown.Split('/')[0]}}}."
            );
    }

    /// <summary>Numbers by value and then words by their letters, whatever the locale.</summary>
    public static IEnumerable<T> InOrder<T>(IEnumerable<T> items, Func<T, string> label) =>
        items.OrderBy(item => LeadingNumber(label(item))).ThenBy(label, StringComparer.Ordinal);

    private static double LeadingNumber(string label) =>
        double.TryParse(label.Split('/')[0], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : double.PositiveInfinity;

    private Labelling OfUnits(string column) => Shown(Labelling.Of(field.Frame.Text(column)), MissingCodes.None);

    private Labelling OfRows(string name)
    {
        var column = field.Observations.Known(name);
        if (field.Observations.IsOnlyInFile(name))
        {
            LabelCheck.Run(name, column.Text, column.Locate, diagnostics);
        }

        return Shown(Labelling.Of(column.Text), field.Observations.CodesOf(name));
    }

    private Labelling Shown(Labelling labels, MissingCodes codes)
    {
        bool IsMissing(string label) =>
            codes.IsCode(label) || (rules.Domains == DomainRule.Own ? Cells.IsMissing(label) : label == "");
        return labels.Labels.Any(IsMissing) ? labels.Renamed(label => IsMissing(label) ? EmptyLabel : label) : labels;
    }

    private void WarnOfEmpty(string column, Labelling ofRows)
    {
        var empty = ofRows.Labels.ToList().IndexOf(EmptyLabel);
        if (
            empty >= 0
            && ofRows.Codes.Where((code, row) => code == empty && dispositions.IsMeasured(row)).Count()
                is > 0
                    and var count
        )
        {
            diagnostics.Warn(
                $"'{column}' has no label for {Rounding.Count(count)} of the sampled units. They form the domain '{EmptyLabel}'."
            );
        }
    }
}
