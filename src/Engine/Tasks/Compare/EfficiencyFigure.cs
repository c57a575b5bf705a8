using Sampling.Engine.Analysis.Comparison;

namespace Sampling.Engine.Tasks.Compare;

/// <summary>
/// Charts each strategy's efficiency, the baseline's mean squared error over its own: against n, or side by side if
/// there is one size.
/// </summary>
internal static class EfficiencyFigure
{
    // More lines than this cannot be told apart by colour.
    private const int MostLines = 7,
        MostRows = 30;

    /// <summary>Null if no strategy can be related to the baseline.</summary>
    public static FigureBlock? Of(IReadOnlyList<ComparisonRow> rows, string baseline)
    {
        var related = rows.Where(row => row.RelativeMse > 0).ToList();
        var rivals = related
            .Where(row => row.Strategy != baseline)
            .GroupBy(row => row.Strategy)
            .OrderBy(group => group.Average(row => Math.Log(row.RelativeMse)))
            .ToList();
        if (rivals.Count == 0)
        {
            return null;
        }

        var caption =
            $"Efficiency is the mean squared error of '{baseline}' over that of the strategy, so higher is better."
            + (rows.Any(row => row.RelativeMse == 0) ? " A strategy with no error at all is left out." : "");
        string Limited(int most) =>
            rivals.Count > most ? $"{caption} The best {most} of {rivals.Count} strategies are shown." : caption;
        if (related.DistinctBy(row => row.Size).Count() == 1)
        {
            List<ComparisonRow> ranked = [.. rivals.Take(MostRows).Select(group => group.Single())];
            Series[] bars =
            [
                new("", SeriesStyle.Intervals, [.. ranked.Select(Bar)]),
                new("", SeriesStyle.Guide, [new(1, -0.5), new(1, ranked.Count - 0.5)]),
            ];
            return new("Relative efficiency", $"efficiency relative to {baseline}", "", bars)
            {
                Rows = [.. ranked.Select(row => row.Strategy)],
                Caption =
                    Limited(MostRows)
                    + (
                        ranked.Exists(row => row.MseStandardError > 0)
                            ? " Bars span two Monte Carlo standard errors of the strategy's own error."
                            : ""
                    ),
            };
        }

        var lines = rivals
            .Take(MostLines)
            .Select(group => new Series(
                group.Key,
                SeriesStyle.LineWithPoints,
                [.. group.OrderBy(row => row.Size).Select(row => new Mark(row.Size!.Value, 1 / row.RelativeMse))]
            ));
        var guide = new Series(
            baseline,
            SeriesStyle.Guide,
            [new(related.Min(row => row.Size!.Value), 1), new(related.Max(row => row.Size!.Value), 1)]
        );
        return new(
            "Relative efficiency against sample size",
            "sample size n",
            $"efficiency relative to {baseline}",
            [guide, .. lines]
        )
        {
            LogY = related.Max(row => row.RelativeMse) > 20 * related.Min(row => row.RelativeMse),
            Caption = Limited(MostLines),
        };
    }

    private static Mark Bar(ComparisonRow row, int place)
    {
        double efficiency = 1 / row.RelativeMse,
            spread = Math.Exp(2 * row.MseStandardError / row.Mse);
        return new(efficiency, place, efficiency / spread, efficiency * spread);
    }
}
