using System.Globalization;
using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Tasks.Compare;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>The ranking as <c>advice.csv</c>, and its top for people to read.</summary>
internal static class AdviceTable
{
    public const string FileName = "advice.csv";

    public static void Add(Advice advice, TaskResult result)
    {
        var rows = Ranked(advice);
        var underModel = advice.UnderModel?.Standings.Where(standing => !standing.Entrant.IsProbability).ToList() ?? [];
        var refusals = advice
            .Ranking.Refusals.Where(refusal =>
                !underModel.Exists(standing => standing.Entrant.Design.Name == refusal.Name)
            )
            .Select(refusal =>
                advice.UnderModel?.Refusals.FirstOrDefault(other => other.Name == refusal.Name) ?? refusal
            );
        List<(double Rank, ComparisonRow Row)> all =
        [
            .. rows,
            .. advice
                .Ranking.Standings.Where(standing => standing.Entrant.UnrankedReason is not null)
                .Select(standing => (double.NaN, Noted(standing, advice, null))),
            .. underModel.Select(standing =>
                (double.NaN, Noted(standing, advice, $"judged under the model, not on {advice.Population.Variable}"))
            ),
            .. refusals.Select(refusal =>
                (
                    double.NaN,
                    new ComparisonRow(refusal.Name, advice.Ranking.Size, ComparisonRow.NotApplicable, refusal.Reason)
                )
            ),
        ];
        result.AddTable(
            FileName,
            new([
                OutputColumn.Numbers("rank", all.Count, row => all[row].Rank),
                .. ComparisonResult.Columns([.. all.Select(entry => entry.Row)]),
            ])
        );

        var shown = rows.FindAll(entry => advice.Finalists.ContainsKey(entry.Row.Strategy));
        Entrant Of(ComparisonRow row) =>
            advice.Ranking.Standings.First(standing => standing.Entrant.Name == row.Strategy).Entrant;
        result.Blocks.Add(
            new TableBlock(
                ["rank", "strategy", "relative MSE", "± s.e.", "coverage", "note"],
                [
                    .. shown.Select(entry =>
                        (string[])
                            [
                                entry.Rank.ToString(CultureInfo.InvariantCulture),
                                entry.Row.Strategy,
                                Rounding.Significant(entry.Row.RelativeMse, 3),
                                entry.Row.Method == ComparisonRow.Exact
                                    ? ""
                                    : Rounding.Significant(
                                        entry.Row.RelativeMse * entry.Row.MseStandardError / entry.Row.Mse,
                                        1
                                    ),
                                double.IsNaN(entry.Row.Coverage)
                                    ? ""
                                    : entry.Row.Coverage.ToString("0%", CultureInfo.InvariantCulture),
                                Of(entry.Row) switch
                                {
                                    { IsProbability: false } => "purposive",
                                    var entrant => entrant.Name == advice.Probability.Entrant.Name ? "recommended" : "",
                                },
                            ]
                    ),
                ]
            )
        );
        result.Blocks.Add(
            new TextBlock(
                $"Each leading design is shown in its best form. {FileName} ranks {rows.Count} strategies, and "
                    + $"says why {all.Count - rows.Count} others are not ranked. Equal ranks are ties."
            )
        );
        if (EfficiencyFigure.Of([.. shown.Select(entry => entry.Row)], StandardIds.SimpleDesign) is { } figure)
        {
            result.Blocks.Add(figure);
        }
    }

    // Strategies share a rank while they tie with the best of their group. One that was dropped is known to be behind
    // the leader.
    private static List<(double Rank, ComparisonRow Row)> Ranked(Advice advice)
    {
        var (rows, standings, head) = (
            new List<(double, ComparisonRow)>(),
            advice.Ranking.Standings.Where(standing => standing.Entrant.UnrankedReason is null).ToList(),
            0
        );
        foreach (var (index, standing) in standings.Index())
        {
            head =
                standing.Row.TiesWith(standings[head].Row)
                && standing.DroppedAfter is null == standings[head].DroppedAfter is null
                    ? head
                    : index;
            var row = Noted(standing, advice, null);
            rows.Add(
                (
                    head + 1,
                    advice.Finalists.GetValueOrDefault(row.Strategy) is { } finalist
                        ? row with
                        {
                            Coverage = finalist.Coverage,
                            SpatialBalance = finalist.SpatialBalance,
                        }
                        : row
                )
            );
        }

        return rows;
    }

    private static ComparisonRow Noted(Standing standing, Advice advice, string? first)
    {
        var entrant = standing.Entrant;
        string?[] notes =
        [
            first,
            entrant.Name == advice.Probability.Entrant.Name ? "recommended" : null,
            entrant.IsProbability ? null
            : entrant.Name == advice.Purposive?.Entrant.Name ? "best purposive"
            : "purposive",
            entrant.UnrankedReason is null ? null : $"flattered: {entrant.UnrankedReason}",
            standing.DroppedAfter is { } samples ? $"clearly beaten after {samples} samples" : null,
            standing.Row.Note,
        ];
        return standing.Row with { Note = string.Join("; ", notes.Where(note => !string.IsNullOrEmpty(note))) };
    }
}
