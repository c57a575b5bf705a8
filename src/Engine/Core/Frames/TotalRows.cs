using System.Text.RegularExpressions;

namespace Sampling.Engine.Core.Frames;

/// <summary>Finds a row that sums the others, or rows that each sum a run of them, as a spreadsheet's totals do.</summary>
internal sealed partial class TotalRows
{
    // Small counts add up to one another by chance, so a sum of few rows needs its place or its label to speak for it.
    private const int TermsAnywhere = 8;
    private const int TermsAtEnd = 3;
    private const double Exact = 1e-9;

    // A published total of many rounded figures is a little off.
    private const double Rounded = 1e-3;
    private const int ManyTerms = 10;

    private readonly Dictionary<int, List<(string Column, int Terms)>> _sums = [];
    private (string Column, List<int> Rows)? _subtotals;

    /// <summary>Whether a cell reads like the label of a total.</summary>
    public static bool IsLabel(ReadOnlySpan<char> cell) => Label().IsMatch(cell);

    /// <summary>Takes a column, with NaN where it has no number.</summary>
    public void Add(string column, ReadOnlySpan<double> values)
    {
        var (total, terms) = Sum(values);

        // In a column that is mostly zeros, one count may well equal the rest.
        if (total == 0 || terms < 3 || 2 * terms < values.Length)
        {
            return;
        }

        if (RowOfTotal(values, total, terms) is >= 0 and var row)
        {
            _sums.TryAdd(row, []);
            _sums[row].Add((column, terms - 1));
        }

        if (_subtotals is null && Subtotals(values) is { } rows)
        {
            _subtotals = (column, rows);
        }
    }

    /// <summary>A warning, or null if no row seems to be a total.</summary>
    /// <param name="count">The number of rows.</param>
    /// <param name="locate">The place of a row.</param>
    /// <param name="isLabelled">Whether some cell of a row reads like the label of a total.</param>
    public string? Warning(int count, Func<int, string> locate, Func<int, bool> isLabelled)
    {
        if (_subtotals is var (summed, rows))
        {
            return $"{locate(rows[0])}: this row and {rows.Count - 1} more look like subtotals: each one's '{summed}' is the sum "
                + "of the rows above it. They are taken as units, and can be drawn. If they are none, delete them.";
        }

        foreach (var (row, columns) in _sums)
        {
            var terms = columns.Max(column => column.Terms);
            var isAtEnd = row == 0 || row == count - 1;
            if (terms >= TermsAnywhere || (terms >= TermsAtEnd && (isAtEnd || columns.Count > 1)) || isLabelled(row))
            {
                return $"{locate(row)}: this row looks like a total: its '{columns[0].Column}' is the sum of all the others. "
                    + "It is taken as a unit, and can be drawn. If it is none, delete it.";
            }
        }

        return null;
    }

    private static (double Total, int Terms) Sum(ReadOnlySpan<double> values)
    {
        var (total, terms) = (0.0, 0);
        foreach (var value in values)
        {
            if (Math.Abs(value) > 0)
            {
                total += value;
                terms++;
            }
        }

        return (total, terms);
    }

    private static int RowOfTotal(ReadOnlySpan<double> values, double total, int terms)
    {
        var half = total / 2;
        var atEnds = Math.Abs(half) * (terms > ManyTerms ? Rounded : Exact);
        var tolerance = Math.Abs(half) * Exact;
        if (terms > ManyTerms && Math.Abs(values[^1] - half) <= tolerance)
        {
            return values.Length - 1;
        }

        var found = Math.Abs(values[0] - half) <= atEnds ? 0 : -1;
        found = Math.Abs(values[^1] - half) <= atEnds ? values.Length - 1 : found;
        for (var row = 0; row < values.Length && found < 0; row++)
        {
            found = Math.Abs(values[row] - half) <= tolerance ? row : -1;
        }

        // Among values of both signs the sum is small, and may be anyone's.
        return found >= 0 && IsLargest(values, found) ? found : -1;
    }

    private static bool IsLargest(ReadOnlySpan<double> values, int row)
    {
        for (var other = 0; other < values.Length; other++)
        {
            if (other != row && Math.Abs(values[other]) >= Math.Abs(values[row]))
            {
                return false;
            }
        }

        return true;
    }

    // The runs must take up the whole column, but for a grand total after them.
    private static List<int>? Subtotals(ReadOnlySpan<double> values)
    {
        const int LongestRun = 100_000;
        List<int> rows = [];
        var (run, terms, total) = (0.0, 0, 0.0);
        for (var row = 0; row < values.Length && terms < LongestRun; row++)
        {
            if (terms >= 2 && IsEqual(values[row], run))
            {
                rows.Add(row);
                (run, terms, total) = (0, 0, total + run);
            }
            else if (Math.Abs(values[row]) > 0)
            {
                run += values[row];
                terms++;
            }
        }

        // A cycle such as 10, 20, 30, 10, 20, 30 adds up too.
        var vary = rows.Count >= 2 && !IsEqual(total, rows.Count * values[rows[0]]);
        var hasGrandTotal = terms == 1 && IsEqual(run, total);
        return (rows.Count >= 2 && hasGrandTotal) || (vary && terms == 0 && Math.Abs(total) >= ManyTerms * rows.Count)
            ? rows
            : null;
    }

    private static bool IsEqual(double one, double other) => Math.Abs(one - other) <= Exact * Math.Abs(other);

    [GeneratedRegex(
        @"\b(tota+l\w*|sum|summ[ae]|som|suma|gesamt\w*|insgesamt|i alt|all|итого|всего)\b|[合总總][计計]",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Label();
}
