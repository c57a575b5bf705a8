using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Charts one statistic of one column, over its labels and domains.</summary>
internal static class EstimateFigure
{
    private const int MostRows = 40;

    public static FigureBlock Of(List<EstimateRow> rows, double level)
    {
        List<EstimateRow> shown = [.. rows.Take(MostRows)];
        var first = shown[0];
        var hasDomains = shown.Exists(row => row.Domain != "");
        var isShare = first is { IsMean: true, Variable.Level: not null };
        var statistic = char.ToUpperInvariant(first.Label[0]) + first.Label[1..];
        var marks = shown.Select((row, place) => new Mark(row.Result.Value, place, row.Result.Lower, row.Result.Upper));
        return new(
            $"{(isShare ? "Proportions" : statistic)} of {first.Variable.Column}, with {Rounding.Percent(level)} intervals",
            isShare ? "Proportion" : $"{statistic} of {first.Variable.Column}",
            "",
            [new("", SeriesStyle.Intervals, [.. marks])]
        )
        {
            Rows = [.. shown.Select(row => Label(row, hasDomains))],
            Caption =
                rows.Count > shown.Count ? $"The first {shown.Count} of {Rounding.Count(rows.Count)} estimates." : null,
        };
    }

    private static string Label(EstimateRow row, bool hasDomains)
    {
        if (row.Variable.Level is { } level)
        {
            return hasDomains ? $"{level} in {(row.Domain == "" ? "all units" : row.Domain)}" : level;
        }

        if (row.Domain == "")
        {
            return "All units";
        }

        return row.Breakdown.Contains('/') ? row.Domain : $"{row.Breakdown} {row.Domain}";
    }
}
