using System.Text.RegularExpressions;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>The cells of one column that say only that a value lies below a limit.</summary>
/// <param name="Rule">What stands for such a value.</param>
/// <param name="Rows">Their rows.</param>
/// <param name="Limits">The limit of each.</param>
internal sealed partial record DetectionLimits(LimitRule Rule, int[] Rows, double[] Limits)
{
    public string RuleInWords =>
        Rule switch
        {
            LimitRule.Zero => "zero",
            LimitRule.Half => "half the limit",
            LimitRule.RootTwo => "the limit over √2",
            _ => "the limit",
        };

    /// <summary>Whether a cell is like &lt;0.5, &lt;LOD or ND.</summary>
    public static bool IsBelowLimit(ReadOnlySpan<char> cell) =>
        cell is ['<' or '≤' or 'n' or 'N' or 'b' or 'B', ..] && BelowLimit().IsMatch(cell);

    /// <summary>What follows the sign of a cell that states its limit, as "0.5 mg/kg"; null if it states none.</summary>
    public static string? Stated(string cell) =>
        BelowLimit().Match(cell).Groups["limit"] is { Success: true } limit ? limit.Value : null;

    /// <summary>The error for such cells in a study that has no rule for them.</summary>
    public static InputException NeedsRule(FieldColumn column, int[] rows) =>
        new(
            $"'{column.Text[rows[0]]}' in column '{column.Name}' is a value below a detection limit, as {rows.Length} of its "
                + "cells are. Such values are small, not missing, so keep them. Say what stands for them with "
                + "`below-limit: half` under `estimate`, or zero, root-two or limit. The report then shows how much that matters.",
            column.Locate(rows[0])
        );

    /// <param name="column">The column.</param>
    /// <param name="rows">Its rows that are below a limit.</param>
    /// <param name="section">The rule.</param>
    /// <param name="withUnits">The numbers of all the rows, if they were typed with a unit.</param>
    public static DetectionLimits Read(FieldColumn column, int[] rows, LimitSection section, double[]? withUnits)
    {
        double LimitOf(int row)
        {
            var cell = column.Text[row].ToString();
            if (Stated(cell) is not { } stated)
            {
                return section.Limit
                    ?? throw new InputException(
                        $"'{cell}' in column '{column.Name}' does not state its detection limit. Write it there, as in "
                            + "<0.5, or give it with `below-limit: {rule: half, limit: 0.5}`.",
                        column.Locate(row)
                    );
            }

            // No detection limit is written with a separator of thousands, so a comma is a decimal mark.
            var limit = withUnits?[row]
                ?? (Cells.TryNumber(stated.Replace(',', '.'), out var number) ? number : double.NaN);
            return limit > 0 && !MayHaveThousands().IsMatch(stated)
                ? limit
                : throw new InputException(
                    $"the detection limit in '{cell}' of column '{column.Name}' is not plainly a positive number. "
                        + "Write it as in <0.5 or <1000, in the unit of the other cells.",
                    column.Locate(row)
                );
        }

        return new(section.Rule, rows, Array.ConvertAll(rows, LimitOf));
    }

    /// <summary>The values with a stand-in for each of those below a limit.</summary>
    public ImmutableArray<double> Substitute(IEnumerable<double> values, LimitRule rule)
    {
        var share = rule switch
        {
            LimitRule.Zero => 0,
            LimitRule.Half => 0.5,
            LimitRule.RootTwo => Math.Sqrt(0.5),
            _ => 1,
        };
        double[] filled = [.. values];
        foreach (var (row, limit) in Rows.Zip(Limits))
        {
            filled[row] = share * limit;
        }

        return filled.Freeze();
    }

    [GeneratedRegex(
        @"^(?:(?:<=?|≤)\s*(?:(?<limit>[.,]?[0-9].*)|[a-z.]{2,6})|n\.?\s?d\.?|b\.?d\.?l?\.?|bl[dq]|blo[dq]|non-?detect(?:ed)?|not detected)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex BelowLimit();

    [GeneratedRegex("^[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex MayHaveThousands();
}
