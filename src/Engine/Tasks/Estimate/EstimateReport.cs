using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Puts estimates into words, a table and figures.</summary>
internal sealed class EstimateReport(List<EstimateRow> rows, CautionReport cautions, EstimateSection section)
{
    private const int MostSentences = 3;
    private const int MostTableRows = 60;
    private const int MostFigures = 6;

    // A total beside a mean says nothing new at a glance.
    private readonly List<EstimateRow> _leading = rows.TrueForAll(row => row.IsTotal)
        ? rows
        : rows.FindAll(row => !row.IsTotal);

    /// <summary>The differences between domains.</summary>
    public List<EstimateRow> Differences { get; init; } = [];

    public void AddTo(TaskResult result)
    {
        List<EstimateRow> headline = [.. _leading.Where(row => row.Domain == "").Take(MostSentences)];
        result.Answer = string.Join(
            ' ',
            headline.Select(Sentence).Concat(Cautions(headline)).Append(cautions.Beyond(headline)).OfType<string>()
        );
        result.Blocks.Add(Table(rows));
        if (Differences.Count > 0)
        {
            result.Blocks.Add(new TextBlock("Differences between domains:"));
            result.Blocks.Add(Table(Differences));
        }

        result.Blocks.AddRange(cautions.Notes());
        result.Blocks.Add(new TextBlock(Footnote()));
        var charted = _leading
            .Where(row => double.IsFinite(row.Result.Value))
            .GroupBy(row => new { row.Variable.Column, row.Label });
        result.Blocks.AddRange(charted.Take(MostFigures).Select(group => EstimateFigure.Of([.. group], section.Level)));
        result.MethodSentences.AddRange(MethodSentences());
    }

    // A proportion of 0 has no standard error, but its interval has a width.
    private static string Show(EstimateRow row, double value) =>
        Rounding.Beside(
            value,
            row.Result is { StandardError: 0 } ? row.Result.Upper - row.Result.Lower : row.Result.StandardError
        );

    private static string StatisticInWords(EstimateRow row) =>
        row.Result.Measure switch
        {
            _ when !row.IsMean && !row.IsTotal => row.Label,
            Measure.Proportion => "proportion",
            Measure.Count => "count",
            _ => row.Label,
        };

    private static IEnumerable<string> Cautions(List<EstimateRow> headline) =>
        headline
            .SelectMany(
                row => CautionText.Sentences(row.Result),
                (row, sentence) => new { row.Variable.Column, sentence }
            )
            .GroupBy(entry => entry.sentence, entry => entry.Column)
            .Select(note =>
                $"Caution on {Prose.List(note.Distinct())}: {char.ToLowerInvariant(note.Key[0])}{CautionText.WithoutRemedy(note.Key)[1..]}"
            );

    private string Footnote()
    {
        List<string> ids = [.. rows.Select(row => row.Plan.EstimatorComponent.Id).Distinct().DefaultIfEmpty("none")];
        var ofMean = rows.Find(row => row is { IsMean: true, Domain: "" } && row.Plan.EstimatorComponent.Id != ids[0]);
        var estimators = ofMean is null
            ? Prose.List(ids)
            : $"{ids[0]}, and {ofMean.Plan.EstimatorComponent.Id} for the overall mean";
        var variances = Prose.List(rows.Select(row => row.Plan.VarianceComponent.Id).Distinct().DefaultIfEmpty("none"));
        var cut =
            rows.Count > MostTableRows
                ? $" The table shows {MostTableRows} of the {Rounding.Count(rows.Count)} rows of {EstimatesFile.Name}."
                : "";
        return $"Estimator: {estimators}. Variance estimator: {variances}.{cut}";
    }

    private IEnumerable<string> MethodSentences()
    {
        foreach (var alike in rows.GroupBy(row => row.Plan))
        {
            var statistics = Prose.List(alike.Select(row => row.Label).Distinct());
            yield return $"Each {statistics} was estimated by {Methods.Name(alike.Key.EstimatorComponent)}, "
                + $"and its standard error by {Methods.Name(alike.Key.VarianceComponent)}.";
        }

        if (rows.Exists(row => double.IsFinite(row.Result.Lower)))
        {
            yield return $"{Rounding.Percent(section.Level)} intervals came from {Methods.Name(section.Interval)}.";
        }
    }

    private string Sentence(EstimateRow row)
    {
        var (variable, result) = (row.Variable, row.Result);
        var subject = variable.Level is { } label
            ? $"{StatisticInWords(row)} with {variable.Column} '{label}'"
            : $"{StatisticInWords(row)} of {variable.Name}";
        var among = variable.Subpopulation == "" ? "" : $" among the units with {variable.Subpopulation}";
        var estimate = $"The {subject}{among} is estimated at {Show(row, result.Value)}";
        return double.IsNaN(result.Lower)
            ? $"{estimate}, but the sample gives no interval for it."
            : $"{estimate}, with a standard error of {Show(row, result.StandardError)} and a {Rounding.Percent(section.Level)} "
                + $"interval from {Show(row, result.Lower)} to {Show(row, result.Upper)}.";
    }

    private TableBlock Table(List<EstimateRow> listed)
    {
        var hasDomains = listed.Exists(row => row.Domain != "");
        var hasEffects = listed.Exists(row => double.IsFinite(row.Result.DesignEffect));
        (string Header, bool Shown, Func<EstimateRow, string> Cell)[] columns =
        [
            ("variable", true, row => row.Variable.Name),
            ("by", section.AllBreakdowns.Count() > 1, row => row.Breakdown),
            ("domain", hasDomains, row => row.Domain == "" ? "(all)" : row.Domain),
            ("statistic", true, StatisticInWords),
            ("estimate", true, row => Show(row, row.Result.Value)),
            ("standard error", true, row => Show(row, row.Result.StandardError)),
            ("lower", true, row => Show(row, row.Result.Lower)),
            ("upper", true, row => Show(row, row.Result.Upper)),
            ("n", hasDomains, row => Rounding.Count(row.Result.Count)),
            ("design effect", hasEffects, row => Rounding.Significant(Math.Round(row.Result.DesignEffect, 9), 3)),
            ("caution", !cautions.IsEmpty, cautions.Marks),
        ];
        var shown = Array.FindAll(columns, column => column.Shown);
        return new(
            [.. shown.Select(column => column.Header)],
            [.. listed.Take(MostTableRows).Select(row => Array.ConvertAll(shown, column => column.Cell(row)))]
        );
    }
}
