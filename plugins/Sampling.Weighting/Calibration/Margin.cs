using Sampling.Reporting;

namespace Sampling.Weighting;

/// <summary>One known total, which is one term of a calibration.</summary>
/// <param name="Column">Its column; null for the number of units.</param>
/// <param name="Label">The label whose count it is; null for the sum of a column.</param>
/// <param name="Total">Its value.</param>
internal sealed record Target(string? Column, string? Label, double Total)
{
    public bool IsCount => Label is not null;

    public string Name =>
        (Column, Label) switch
        {
            (null, _) => "the number of units",
            (_, null) => $"the total of '{Column}'",
            _ => $"the count of {Column} '{Label}'",
        };

    public static string Show(double total) =>
        double.IsInteger(total) && Math.Abs(total) < 1e15
            ? Rounding.Count((long)total)
            : Rounding.Significant(total, 7);
}

/// <summary>The known totals of one column, and what each row of the sample adds to them.</summary>
/// <param name="Targets">The totals: one for a sum, or one for each label.</param>
/// <param name="TargetOfRow">The total that each row adds to, or <see cref="None"/> or <see cref="Unknown"/>.</param>
/// <param name="Values">What it adds to a sum; null for a count.</param>
/// <param name="IsOfFrame">Whether the totals are the frame's, and so include the ineligible units.</param>
internal sealed record Margin(
    IReadOnlyList<Target> Targets,
    int[] TargetOfRow,
    ImmutableArray<double>? Values,
    bool IsOfFrame
)
{
    /// <summary>The row lies outside the population that the totals describe.</summary>
    public const int None = -1;

    /// <summary>The row has no value, or a label that has no count.</summary>
    public const int Unknown = -2;

    // A column of whole numbers with so few different ones may well hold codes.
    private const int MostCodes = 12;

    public string? Column => Targets[0].Column;

    public double Sum => Targets.Sum(target => target.Total);

    public static Margin Of(AdjustmentContext context, string column, KnownTotal? known, bool prefersCounts) =>
        known switch
        {
            { Counts: { } counts } => StatedCounts(context, column, counts),
            { Total: { } total } => StatedSum(context, column, total),
            _ => OfFrame(context, column, known?.FromFrame ?? (prefersCounts ? FrameTotal.Counts : null)),
        };

    /// <summary>The number of units, as a count that every row adds to.</summary>
    public static Margin OfUnits(AdjustmentContext context, double? stated) =>
        new(
            [new(null, "", stated ?? context.Frame.Size)],
            Rows(context, row => stated is null || context.IsEligible(row) ? 0 : None),
            null,
            stated is null
        );

    private static int[] Rows(AdjustmentContext context, Func<int, int> targetOf) =>
        [.. Enumerable.Range(0, context.Sample.Count).Select(targetOf)];

    private static Margin StatedCounts(
        AdjustmentContext context,
        string column,
        IReadOnlyDictionary<string, double> counts
    )
    {
        var labels = Labelling.Of(context.Observed.Text(column));
        var places = counts.Keys.Index().ToDictionary(label => label.Item, label => label.Index);
        int[] targets = [.. labels.Labels.Select(label => places.GetValueOrDefault(label, Unknown))];
        return new(
            [.. counts.Select(count => new Target(column, count.Key, count.Value))],
            Rows(context, row => context.IsEligible(row) ? targets[labels.Codes[row]] : None),
            null,
            IsOfFrame: false
        );
    }

    private static Margin StatedSum(AdjustmentContext context, string column, double total)
    {
        var values = context.Observed.NumbersOrMissing(column);
        int TargetOf(int row) => double.IsNaN(values[row]) ? Unknown : 0;
        return new(
            [new(column, null, total)],
            Rows(context, row => context.IsEligible(row) ? TargetOf(row) : None),
            values,
            IsOfFrame: false
        );
    }

    private static Margin OfFrame(AdjustmentContext context, string column, FrameTotal? wanted)
    {
        var frame = context.Frame;
        if (!context.HasFrame || !frame.Has(column))
        {
            var lack = context.HasFrame ? $"the frame has no column '{column}'" : "there is no frame of these units";
            throw new InputException(
                $"{lack}, so the totals of '{column}' must be given: as in `{column}: {{a: 310, b: 290}}` for "
                    + $"counts, or `{column}: 9100` for a sum."
            );
        }

        if ((wanted ?? LikelyTotal(context, column)) == FrameTotal.Total)
        {
            var values = frame.Numbers(column);
            var sampled = context.Sample.Take(values).Freeze();
            return new(
                [new(column, null, frame.Amounts(values).Sum())],
                new int[sampled.Length],
                sampled,
                IsOfFrame: true
            );
        }

        var labels = Labelling.Of(frame.Text(column));
        return new(
            [
                .. labels
                    .Groups()
                    .Select((units, code) => new Target(column, labels.Labels[code], frame.SizeOf(units.Freeze()))),
            ],
            Rows(context, row => labels.Codes[context.Sample.Units[row]]),
            null,
            IsOfFrame: true
        );
    }

    // One mistyped number must stay an error, so a column is text only if none of its cells is a number.
    private static FrameTotal LikelyTotal(AdjustmentContext context, string column)
    {
        var labels = Labelling.Of(context.Frame.Text(column)).Labels;
        if (!labels.Any(label => Cells.TryNumber(label, out var value) && !double.IsNaN(value)))
        {
            return FrameTotal.Counts;
        }

        if (labels.Count is > 2 and <= MostCodes && labels.All(label => label.All(char.IsAsciiDigit)))
        {
            throw new InputException(
                $"'{column}' holds {labels.Count} different whole numbers, which may be codes or amounts. "
                    + $"Write `{column}: counts` to calibrate to the count of each, or `{column}: total` to their sum."
            );
        }

        return FrameTotal.Total;
    }
}
