using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Lays estimates out as <c>estimates.csv</c>, and as words, a table and figures.</summary>
internal sealed class EstimateReport(
    List<EstimateRow> rows,
    EstimationPlan plan,
    double level,
    IReadOnlyList<string> by
)
{
    private const int MostSentences = 3,
        MostTableRows = 60,
        MostFigures = 6,
        MostFigureRows = 40;

    public void AddTo(TaskResult result)
    {
        result.AddTable("estimates.csv", File());
        result.Answer = string.Join(
            ' ',
            rows.Where(row => row is { IsMean: true, Domain: "" }).Take(MostSentences).Select(Sentence)
        );
        result.Blocks.Add(Table());
        result.Blocks.Add(
            new TextBlock(
                $"Estimator: {plan.EstimatorComponent.Id}. Variance estimator: {plan.VarianceComponent.Id}."
                    + (
                        rows.Count > MostTableRows
                            ? $" The table shows {MostTableRows} of the {Rounding.Count(rows.Count)} rows of estimates.csv."
                            : ""
                    )
            )
        );
        result.Blocks.AddRange(
            rows.Where(row => row.IsMean && double.IsFinite(row.Estimate))
                .GroupBy(row => row.Variable.Column)
                .Take(MostFigures)
                .Select(Figure)
        );
        result.MethodSentences.Add(
            $"Totals and means were estimated by {Methods.Name(plan.EstimatorComponent)}, and their standard errors by {Methods.Name(plan.VarianceComponent)}."
        );
        if (rows.Find(row => double.IsFinite(row.Lower)) is { DegreesOfFreedom: var freedom })
        {
            result.MethodSentences.Add(
                $"{Rounding.Percent(level)} intervals used {(double.IsFinite(freedom) ? "Student's t distribution" : "the normal distribution")}"
                    + (
                        rows.Exists(row => row.Variable.Level is not null)
                            ? ", on the logit scale for proportions."
                            : "."
                    )
            );
        }
    }

    private OutputTable File()
    {
        OutputColumn Text(string name, Func<EstimateRow, string> cell) =>
            OutputColumn.Text(name, rows.Count, row => cell(rows[row]));
        OutputColumn Numbers(string name, Func<EstimateRow, double> cell) =>
            OutputColumn.Numbers(name, rows.Count, row => cell(rows[row]));
        return new([
            Text("variable", row => row.Variable.Name),
            Text("domain", row => row.Domain),
            Text("statistic", row => row.Statistic),
            Numbers("estimate", row => row.Estimate),
            Numbers("standard_error", row => row.StandardError),
            Numbers("lower", row => row.Lower),
            Numbers("upper", row => row.Upper),
            Numbers("n", row => row.Count),
            Text("estimator", _ => plan.EstimatorComponent.Id),
            Text("variance_estimator", _ => plan.VarianceComponent.Id),
            Numbers("degrees_of_freedom", row =>
                double.IsFinite(row.DegreesOfFreedom) ? row.DegreesOfFreedom : double.NaN
            ),
            Numbers("design_effect", row => row.DesignEffect),
        ]);
    }

    private string Sentence(EstimateRow row) =>
        $"The {(row.Variable.Level is { } label ? $"proportion with {row.Variable.Column} '{label}'" : $"mean of {row.Variable.Name}")} is estimated at {row.Show(row.Estimate)}"
        + (
            double.IsNaN(row.Lower)
                ? ", but the sample gives no interval for it."
                : $", with a standard error of {row.Show(row.StandardError)} and a {Rounding.Percent(level)} interval from {row.Show(row.Lower)} to {row.Show(row.Upper)}."
        );

    private TableBlock Table()
    {
        var hasDomains = rows.Exists(row => row.Domain != "");
        (string Header, bool Shown, Func<EstimateRow, string> Cell)[] columns =
        [
            ("variable", true, row => row.Variable.Name),
            ("domain", hasDomains, row => row.Domain == "" ? "(all)" : row.Domain),
            ("statistic", true, row => row.Variable.Level is null ? row.Statistic
                : row.IsMean ? "proportion"
                : "count"),
            ("estimate", true, row => row.Show(row.Estimate)),
            ("standard error", true, row => row.Show(row.StandardError)),
            ("lower", true, row => row.Show(row.Lower)),
            ("upper", true, row => row.Show(row.Upper)),
            ("n", hasDomains, row => Rounding.Count(row.Count)),
            ("design effect", rows.Exists(row => double.IsFinite(row.DesignEffect)), row =>
                Rounding.Significant(Math.Round(row.DesignEffect, 9), 3)
            ),
        ];
        var shown = Array.FindAll(columns, column => column.Shown);
        return new(
            [.. shown.Select(column => column.Header)],
            [.. rows.Take(MostTableRows).Select(row => Array.ConvertAll(shown, column => column.Cell(row)))]
        );
    }

    private FigureBlock Figure(IGrouping<string, EstimateRow> means)
    {
        List<EstimateRow> shown = [.. means.Take(MostFigureRows)];
        var (isText, hasDomains) = (shown[0].Variable.Level is not null, shown.Exists(row => row.Domain != ""));
        string Label(EstimateRow row) =>
            !isText
                ? (
                    row.Domain == "" ? "All units"
                    : by is [var column] ? $"{column} {row.Domain}"
                    : row.Domain
                )
            : hasDomains ? $"{row.Variable.Level} in {(row.Domain == "" ? "all units" : row.Domain)}"
            : row.Variable.Level!;
        return new(
            $"{(isText ? "Proportions" : "Mean")} of {means.Key}, with {Rounding.Percent(level)} intervals",
            isText ? "Proportion" : $"Mean of {means.Key}",
            "",
            [
                new(
                    "",
                    SeriesStyle.Intervals,
                    [.. shown.Select((row, index) => new Mark(row.Estimate, index, row.Lower, row.Upper))]
                ),
            ]
        )
        {
            Rows = [.. shown.Select(Label)],
            Caption =
                means.Count() > shown.Count
                    ? $"The first {shown.Count} of {Rounding.Count(means.Count())} estimates."
                    : null,
        };
    }
}
