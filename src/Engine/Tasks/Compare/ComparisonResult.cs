using System.Globalization;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Tasks.Compare;

/// <summary>Turns the finished trials of a comparison into its files and its answer.</summary>
internal static class ComparisonResult
{
    public const string FileName = "comparison.csv";

    public static void Describe(Layout layout, IReadOnlyList<Trial> trials, TaskResult result, IDiagnostics diagnostics)
    {
        var rows = ComparisonRow.Of(trials, layout.Replicates, layout.Settings.Statistic, layout.Baseline);
        foreach (
            var warning in trials
                .SelectMany(trial => trial.Plan!.Warnings, (trial, message) => (trial.Name, Message: message))
                .GroupBy(entry => entry.Message, entry => entry.Name)
        )
        {
            diagnostics.Warn($"{string.Join(", ", warning.Distinct().Select(name => $"'{name}'"))}: {warning.Key}");
        }

        result.AddTable(FileName, new([.. Columns(rows, layout.Settings.Individual), .. IntervalColumns(rows)]));
        result.Answer = Answer(layout, rows);
        result.Blocks.AddRange(ComparisonTable.Of([.. rows.GroupBy(row => row.Size).SelectMany(group => group)]));
        if (EfficiencyFigure.Of(rows, layout.Baseline) is { } figure)
        {
            result.Blocks.Add(figure);
        }

        IndividualResult.AddTo(result, layout, trials);
        DescribeIntraclass([.. rows.Where(row => row.Intraclass is not null)], layout.Variable, result);
        result.MethodSentences.AddRange(MethodSentences(layout, trials, rows));
    }

    /// <summary>The columns of <c>comparison.csv</c>.</summary>
    public static List<OutputColumn> Columns(IReadOnlyList<ComparisonRow> rows, bool individual = false) =>
        [
            Text(rows, "strategy", row => row.Strategy),
            Numbers(rows, "n", row => row.Size ?? double.NaN),
            Text(rows, "method", row => row.Method),
            Numbers(rows, "mse", row => row.Mse),
            Numbers(rows, "mse_se", row => row.MseStandardError),
            Numbers(rows, "bias", row => row.Bias),
            Numbers(rows, "relative_mse", row => row.RelativeMse),
            Numbers(rows, "coverage", row => row.Coverage),
            Numbers(rows, "spatial_balance", row => row.SpatialBalance),
            Numbers(rows, "mean_size", row => row.MeanSize),
            Text(rows, "note", row => row.Note),
            .. individual
                ?
                [
                    Numbers(rows, "individual_mse", row => row.IndividualMse),
                    Numbers(rows, "individual_cv", row => row.IndividualCv),
                ]
                : Array.Empty<OutputColumn>(),
        ];

    /// <summary>The columns on the honesty of the intervals, which come last in any file.</summary>
    public static List<OutputColumn> IntervalColumns(IReadOnlyList<ComparisonRow> rows) =>
        [
            Numbers(rows, "cautioned", row => row.Cautioned),
            Numbers(rows, "silent_miss", row => row.SilentMiss),
            Numbers(rows, "se_ratio", row => row.SeRatio),
            Numbers(rows, "interval_width", row => row.IntervalWidth),
        ];

    private static OutputColumn Text(
        IReadOnlyList<ComparisonRow> rows,
        string name,
        Func<ComparisonRow, string> cell
    ) => OutputColumn.Text(name, rows.Count, row => cell(rows[row]));

    private static OutputColumn Numbers(
        IReadOnlyList<ComparisonRow> rows,
        string name,
        Func<ComparisonRow, double> cell
    ) => OutputColumn.Numbers(name, rows.Count, row => cell(rows[row]));

    private static string Subject(Layout layout) =>
        $"the {layout.Settings.StatisticLabel ?? layout.Settings.Statistic.ToString().ToLowerInvariant()} {(layout.Variable is null ? "under the model" : $"of {layout.Variable}")}";

    private static string Answer(Layout layout, IReadOnlyList<ComparisonRow> rows)
    {
        var bySize = rows.Where(row => row.Method != ComparisonRow.NotApplicable)
            .GroupBy(row => row.Size)
            .OrderBy(group => group.Key)
            .ToList();
        if (bySize.Count == 0)
        {
            return "No strategy applies at any of the sizes. The notes say why.";
        }

        List<ComparisonRow> Leaders(IEnumerable<ComparisonRow> rivals) =>
            [.. rivals.OrderBy(row => row.Mse).Where(rivals.MinBy(row => row.Mse)!.TiesWith)];
        var leaders = Leaders(bySize[^1]);
        var best = leaders[0];
        var answer =
            $"For {Subject(layout)}{(best.Size is null ? "" : $" at n = {best.Size}")}, "
            + (
                bySize[^1].Count() == 1
                    ? $"{Names(leaders)} has a mean squared error of "
                    : $"{Names(leaders)} {(leaders.Count == 1 ? "has" : "tie for")} the least mean squared error, "
            )
            + Rounding.Significant(best.Mse)
            + (
                double.IsNaN(best.RelativeMse) || leaders.Exists(row => row.Strategy == layout.Baseline)
                    ? "."
                    : $": {Rounding.Significant(best.RelativeMse, 2)} times that of '{layout.Baseline}'."
            );
        if (bySize.Count == 1 || layout.Strategies.Count == 1)
        {
            return answer;
        }

        var (name, wins) = bySize.SelectMany(Leaders).CountBy(row => row.Strategy).MaxBy(entry => entry.Value);
        return $"{answer} '{name}' is best, or tied for best, at {wins} of the {bySize.Count} sizes.";
    }

    private static string Names(List<ComparisonRow> rows) =>
        rows.Count <= 4
            ? Prose.List(rows.Select(row => $"'{row.Strategy}'"))
            : $"'{rows[0].Strategy}' and {rows.Count - 1} others";

    private static void DescribeIntraclass(IReadOnlyList<ComparisonRow> rows, string? variable, TaskResult result)
    {
        if (rows.Count == 0)
        {
            return;
        }

        (string Column, string Header, Func<IntraclassAnalysis, double> Value)[] figures =
        [
            ("intraclass_correlation", "correlation", analysis => analysis.Correlation),
            ("between_ss", "SS between", analysis => analysis.BetweenSquares),
            ("between_df", "df", analysis => analysis.BetweenDegrees),
            ("between_ms", "MS between", analysis => analysis.BetweenSquares / analysis.BetweenDegrees),
            ("within_ss", "SS within", analysis => analysis.WithinSquares),
            ("within_df", "df", analysis => analysis.WithinDegrees),
            ("within_ms", "MS within", analysis => analysis.WithinSquares / analysis.WithinDegrees),
        ];
        result.AddTable(
            "intraclass.csv",
            new([
                .. Columns(rows)[..2],
                .. figures.Select(figure => Numbers(rows, figure.Column, row => figure.Value(row.Intraclass!))),
            ])
        );
        result.Blocks.Add(
            new TextBlock(
                $"The intraclass correlation of {variable}, with its variation between and within the possible samples:"
            )
        );
        result.Blocks.Add(
            new TableBlock(
                ["strategy", "n", .. figures.Select(figure => figure.Header)],
                [
                    .. rows.Select(row =>
                        (string[])
                            [
                                row.Strategy,
                                $"{row.Size}",
                                .. figures.Select(figure =>
                                    figure.Value(row.Intraclass!) is var value && figure.Header == "df"
                                        ? value.ToString("0.##", CultureInfo.InvariantCulture)
                                        : Rounding.Significant(value)
                                ),
                            ]
                    ),
                ]
            )
        );
    }

    private static IEnumerable<string> MethodSentences(
        Layout layout,
        IReadOnlyList<Trial> trials,
        IReadOnlyList<ComparisonRow> rows
    )
    {
        yield return $"Strategies were compared by their mean squared error for {Subject(layout)}.";
        foreach (
            var trial in trials.Where(trial => trial.Plan!.Description is not null).DistinctBy(trial => trial.Name)
        )
        {
            yield return $"“{trial.Name}” was {trial.Plan!.Description}.";
        }

        yield return rows.Any(row => row.Method == ComparisonRow.Simulated)
            ? $"Errors {(rows.Any(row => row.Method == ComparisonRow.Exact) ? "that could not be computed exactly " : "")}were simulated from {Rounding.Count(layout.Replicates.Main)} samples, with common random numbers."
            : "All errors were computed exactly.";
    }
}
