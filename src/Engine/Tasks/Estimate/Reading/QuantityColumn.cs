using System.Text.RegularExpressions;
using Sampling.Engine.Core.Frames;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Reads a column of numbers that were typed with their unit, such as 12% or 1.2 mg/kg.</summary>
internal static partial class QuantityColumn
{
    /// <summary>The numbers, with NaN for a missing one; null if the cells are labels.</summary>
    /// <exception cref="InputException">The cells are quantities, but not all readable and in one unit.</exception>
    public static double[]? Read(string column, Observation[] cells, IDiagnostics diagnostics)
    {
        var given = cells.Where(cell => !Cells.IsMissing(cell.Text)).Select(Split).ToList();
        var measured = given.FindAll(cell => cell.Number != "" && KnownUnit().IsMatch(cell.Unit));
        if (2 * measured.Count <= given.Count)
        {
            WarnIfAlike(column, given, diagnostics);
            return null;
        }

        var unit = measured.CountBy(cell => cell.Unit).MaxBy(count => count.Value).Key;
        if (given.Exists(cell => cell.Number == "" && IsClass(cell.Source.Text)))
        {
            // As in "5 km", "10 km" and "over 10 km".
            WarnOfLabels(column, measured[0], diagnostics);
            return null;
        }

        var mark = NumberText.SharedMark(measured.Select(cell => cell.Number));
        var faults = new CellFaults();
        var values = Array.ConvertAll(cells, cell => Cells.IsMissing(cell.Text) ? double.NaN : Value(Split(cell)));
        faults.ThrowIfAny();
        diagnostics.Warn(
            $"the cells of '{column}', such as '{measured[0].Source.Text}', are read as numbers in {unit}. "
                + "If they are labels, list the column under `categorical`."
        );
        return values;

        double Value(Quantity cell)
        {
            var itsMark = mark ?? NumberText.MarkOf(cell.Number) ?? (cell.Number.Contains(',') ? null : '.');
            if (cell.Unit == unit && itsMark is { } known && NumberText.TryRead(cell.Number, known, out var value))
            {
                return value;
            }

            var fault = itsMark is null
                ? "is ambiguous: the comma may be a decimal mark or part the thousands"
                : $"is not a number in {unit}, as the others are";
            var remedy = "Correct it, or list the column under `categorical` if it holds labels.";
            faults.Add(column, new($"'{cell.Source.Text}' in column '{column}' {fault}. {remedy}", cell.Source.Place));
            return double.NaN;
        }
    }

    private static bool IsClass(string text) => ClassLabel().IsMatch(text);

    private static Quantity Split(Observation cell)
    {
        var parts = NumberAndUnit().Match(cell.Text);
        var unit = (parts.Groups["before"].Value + parts.Groups["after"].Value).Replace('μ', 'µ');
        return new(cell, parts.Groups["number"].Value, unit);
    }

    private static void WarnIfAlike(string column, List<Quantity> given, IDiagnostics diagnostics)
    {
        var numbered = given.FindAll(cell => cell.Number != "");
        var shareUnit = numbered.DistinctBy(cell => cell.Unit).Count() == 1;
        if (shareUnit && 2 * numbered.Count > given.Count && numbered.DistinctBy(cell => cell.Number).Count() > 1)
        {
            WarnOfLabels(column, numbered[0], diagnostics);
        }
    }

    private static void WarnOfLabels(string column, Quantity example, IDiagnostics diagnostics) =>
        diagnostics.Warn(
            $"the cells of '{column}', such as '{example.Source.Text}', look like numbers with a unit, but are taken as "
                + "labels. For a mean, leave the unit out of the cells; if they are labels, list the column under `categorical`."
        );

    [GeneratedRegex(
        @"^(?<before>[$€£¥]?)\s*(?<number>[-+−]?(?:[0-9][0-9.,'’\u00A0\u202F ]*[0-9]|[0-9]|[.,][0-9]+)(?:[eE][-+]?[0-9]+)?)\s*(?<after>(?:[\p{L}%‰°$€£¥/].*)?)$"
    )]
    private static partial Regex NumberAndUnit();

    [GeneratedRegex(@"[0-9].*(?:[-–+]|\bto\b)|^\p{L}{3,}.*[0-9]")]
    private static partial Regex ClassLabel();

    // Single capitals, as in 3A, and words, as in "2 rooms", are as likely to be part of a label.
    [GeneratedRegex(
        @"^(?:[%‰$€£¥]|% ?\p{L}[\p{L}/.]{0,3}|°[CF]?|(?:[knmµucd]?(?:g|m|l|mol)|[mµud]L|ha|t|ft|lb|lbs|oz|ppm|ppb|ppt|NTU|dB|kWh|kPa|hPa|Bq|EUR|USD|GBP|CHF)[23²³]?"
            + @"|[\p{L}%$€£¥]{0,5}[23²³]?(?: \p{L}{1,4})? ?/ ?(?:100 ?)?(?:[kmµucd]?(?:g|m|l|L)|ha|s|h|d|day|yr|year)[23²³]?(?: [\p{L}.]{1,5})?"
            + @"|\p{L}{1,4}[ ·]\p{L}{1,3}(?:-[123]|⁻[¹²³]))$"
    )]
    private static partial Regex KnownUnit();

    /// <summary>A cell in its parts. Both are empty if it does not start with a number.</summary>
    private sealed record Quantity(Observation Source, string Number, string Unit);
}
