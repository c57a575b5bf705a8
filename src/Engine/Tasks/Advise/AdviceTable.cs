using System.Globalization;
using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Analysis.Advising.Racing;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Tasks.Compare;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>The ranking as <c>advice.csv</c>, and its top for people to read.</summary>
internal static class AdviceTable
{
    public const string FileName = "advice.csv";
    private const string PoorIntervals = "poor intervals";

    public static void Add(Advice advice, TaskResult result)
    {
        var ranked = Ranked(advice);
        List<Line> all = [.. ranked, .. Unranked(advice)];
        List<ComparisonRow> rows = [.. all.Select(line => line.Row)];
        double WorstLoss(Line line) =>
            advice.Request.HasProxies && line.Standing is { } standing ? standing.Loss.Value : double.NaN;
        result.AddTable(
            FileName,
            new([
                OutputColumn.Numbers("rank", all.Count, row => all[row].Rank),
                .. ComparisonResult.Columns(rows),
                OutputColumn.Numbers("worst_loss", all.Count, row => WorstLoss(all[row])),
                .. ComparisonResult.IntervalColumns(rows),
            ])
        );

        var shown = ranked.FindAll(line => advice.Finalists.Contains(line.Standing!.Entrant));
        string[] loss = advice.Request.HasProxies ? ["worst loss"] : [];
        result.Blocks.Add(
            new TableBlock(
                ["rank", "strategy", .. loss, "relative MSE", "± s.e.", "coverage", "note"],
                [.. shown.Select(line => Cells(line, advice))]
            )
        );
        result.Blocks.Add(
            new TextBlock(
                $"Each leading design is shown in its best form. {FileName} ranks {Rounding.Count(ranked.Count)} strategies, and "
                    + $"says why {Rounding.Count(all.Count - ranked.Count)} others are not ranked. Equal ranks are ties."
            )
        );
        if (EfficiencyFigure.Of([.. shown.Select(line => line.Row)], StandardIds.SimpleDesign) is { } figure)
        {
            result.Blocks.Add(figure);
        }
    }

    private static string[] Cells(Line line, Advice advice)
    {
        var (row, standing) = (line.Row, line.Standing!);
        string?[] notes =
        [
            standing.Entrant == advice.Choice.Entrant ? "recommended" : null,
            standing.Entrant.IsProbability ? null : "purposive",
            advice.Intervals[standing.Entrant].ArePoor ? PoorIntervals : null,
        ];
        var error = row.RelativeMse * standing.Demand.Error / standing.Demand.Value;
        return
        [
            line.Rank.ToString(CultureInfo.InvariantCulture),
            row.Strategy,
            .. advice.Request.HasProxies ? new[] { Rounding.Significant(standing.Loss.Value, 3) } : [],
            Rounding.Significant(row.RelativeMse, 3),
            error > 0 ? Rounding.Significant(error, 1) : "",
            double.IsNaN(row.Coverage) ? "" : AdviceText.WholePercent(row.Coverage),
            string.Join(", ", notes.OfType<string>()),
        ];
    }

    // Strategies share a rank while they tie with the best of their group.
    private static List<Line> Ranked(Advice advice)
    {
        var ranking = advice.Ranking;
        var standings = ranking
            .Standings.Where(standing => standing.UnrankedReason is null)
            .OrderBy(standing => !standing.CanWin)
            .ToList();
        List<Line> lines = [];
        var head = 0;
        foreach (var (index, standing) in standings.Index())
        {
            var ties =
                standing.CanWin == standings[head].CanWin
                && standing.Loss.TiesWith(standings[head].Loss, ranking.Indifference);
            head = ties ? head : index;
            lines.Add(new(head + 1, Noted(standing, advice, null), standing));
        }

        return lines;
    }

    private static IEnumerable<Line> Unranked(Advice advice)
    {
        var underModel = advice.Request.Targets.Count > 0 ? advice.Purposive?.Ranking : null;
        var purposive = underModel?.Standings.Where(standing => !standing.Entrant.IsProbability).ToList() ?? [];
        var refusals = advice
            .Ranking.Refusals.Where(refusal =>
                !purposive.Exists(standing => standing.Entrant.Design.Name == refusal.Name)
            )
            .Select(refusal => underModel?.Refusals.FirstOrDefault(other => other.Name == refusal.Name) ?? refusal);
        string Judged() => $"judged under the model, not on {advice.Request.Targets[0].Column}";
        return
        [
            .. advice
                .Ranking.Standings.Where(standing => standing.UnrankedReason is not null)
                .Select(standing => new Line(double.NaN, Noted(standing, advice, null), standing)),
            .. purposive.Select(standing => new Line(double.NaN, Noted(standing, advice, Judged()), null)),
            .. refusals.Select(refusal => new Line(
                double.NaN,
                new(refusal.Name, advice.Ranking.Size, ComparisonRow.NotApplicable, refusal.Reason),
                null
            )),
        ];
    }

    private static ComparisonRow Noted(Standing standing, Advice advice, string? first)
    {
        var entrant = standing.Entrant;
        var intervals = advice.Intervals.GetValueOrDefault(entrant);
        string?[] notes =
        [
            first,
            entrant == advice.Choice.Entrant ? "recommended" : null,
            Purposive(entrant, advice),
            standing.UnrankedReason is null ? null : $"flattered: {standing.UnrankedReason}",
            IntervalNote(intervals, standing),
            standing.DroppedAfter is { } samples ? $"left behind after {samples} samples" : null,
            standing.Row.Note,
        ];
        var standIn = advice.Contest.StandIn;
        var row = intervals?.AddedTo(
            standing.Row,
            standIn.Expansion * Math.Sqrt(standIn.ErrorScale(advice.Ranking.Size))
        )
            ?? standing.Row;
        return row with { Note = string.Join("; ", notes.Where(note => !string.IsNullOrEmpty(note))) };
    }

    private static string? Purposive(Entrant entrant, Advice advice)
    {
        if (entrant.IsProbability)
        {
            return null;
        }

        return entrant == advice.Purposive?.Choice.Entrant ? "best purposive" : "purposive";
    }

    private static string? IntervalNote(IntervalFigures? intervals, Standing standing) =>
        intervals switch
        {
            null => standing.Finished ? "intervals not tried" : null,
            { ArePoor: false } => null,
            { Coverage: >= 0 } =>
                $"{PoorIntervals}: they held the true value only {AdviceText.WholePercent(intervals.Coverage)} of the time",
            _ => $"{PoorIntervals}: it gives none",
        };

    /// <param name="Rank">NaN for a row that has none.</param>
    /// <param name="Row">Its figures.</param>
    /// <param name="Standing">Its standing in the main ranking, if it has one.</param>
    private sealed record Line(double Rank, ComparisonRow Row, Standing? Standing);
}
