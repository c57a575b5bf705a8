using System.Globalization;
using Sampling.Engine.Analysis.Comparison;

namespace Sampling.Engine.Tasks.Compare;

/// <summary>
/// Rows of a comparison for people to read: rounded, without empty columns, and with each note given once below.
/// </summary>
internal static class ComparisonTable
{
    private const int MostNotes = 12;

    public static IEnumerable<Block> Of(IReadOnlyList<ComparisonRow> rows)
    {
        // The commonest notes come first, so that they are among those shown.
        List<string> notes =
        [
            .. rows.Where(row => row.Note != "")
                .CountBy(row => row.Note)
                .OrderByDescending(entry => entry.Value)
                .Select(entry => entry.Key),
        ];
        static string Fixed(double value, string format) =>
            double.IsNaN(value) ? "" : value.ToString(format, CultureInfo.InvariantCulture);
        static string Digits(double value, int digits) =>
            double.IsNaN(value) ? "" : Rounding.Significant(value, digits);
        (string Header, Func<ComparisonRow, string> Cell)[] columns =
        [
            ("n", row => $"{row.Size}"),
            ("strategy", row => row.Strategy),
            ("method", row => row.Method),
            ("MSE", row => Digits(row.Mse, 4)),
            ("± s.e.", row => row.Method == ComparisonRow.Simulated ? Digits(row.MseStandardError, 2) : ""),
            ("relative", row => Digits(row.RelativeMse, 3)),
            ("bias", row => Digits(row.Bias, 2)),
            ("coverage", row => Fixed(row.Coverage, "0.0%")),
            ("cautioned", row => row.Cautioned > 0 ? Fixed(row.Cautioned, "0%") : ""),
            ("silent miss", row => row.Cautioned > 0 ? Fixed(row.SilentMiss, "0.0%") : ""),
            ("balance", row => Fixed(row.SpatialBalance, "0.000")),
            ("mean n", row => row.MeanSize == row.Size ? "" : Fixed(row.MeanSize, "0.##")),
            ("unit MSE", row => Digits(row.IndividualMse, 4)),
            ("unit CV", row => Digits(row.IndividualCv, 3)),
            ("note", row => row.Note == "" ? ""
                : notes.IndexOf(row.Note, 0, Math.Min(notes.Count, MostNotes)) is >= 0 and var index ? $"[{index + 1}]"
                : "[*]"),
        ];
        columns = Array.FindAll(columns, column => rows.Any(row => column.Cell(row) != ""));
        yield return new TableBlock(
            [.. columns.Select(column => column.Header)],
            [.. rows.Select(row => Array.ConvertAll(columns, column => column.Cell(row)))]
        );
        foreach (var (index, note) in notes.Take(MostNotes).Index())
        {
            yield return new TextBlock($"[{index + 1}] {note}");
        }

        if (notes.Count > MostNotes)
        {
            yield return new TextBlock("[*] See the column `note` of the CSV file.");
        }
    }
}
