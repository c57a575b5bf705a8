using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Lays estimates out as <c>estimates.csv</c>.</summary>
internal static class EstimatesFile
{
    public const string Name = "estimates.csv";
    public const string Differences = "differences.csv";

    public static OutputTable Table(List<EstimateRow> rows, EstimateSection section)
    {
        OutputColumn Text(string name, Func<EstimateRow, string> cell) =>
            OutputColumn.Text(name, rows.Count, row => cell(rows[row]));

        OutputColumn Numbers(string name, Func<DomainEstimate, double> cell) =>
            OutputColumn.Numbers(name, rows.Count, row => cell(rows[row].Result));

        return new([
            Text("variable", row => row.Variable.Name),
            Text("domain", row => row.Domain),
            Text("statistic", row => row.Label),
            Numbers("estimate", result => result.Value),
            Numbers("standard_error", result => result.StandardError),
            Numbers("lower", result => result.Lower),
            Numbers("upper", result => result.Upper),
            Numbers("n", result => result.Count),
            Text("estimator", row => row.Plan.EstimatorComponent.Id),
            Text("variance_estimator", row => row.Plan.VarianceComponent.Id),
            Numbers("degrees_of_freedom", result =>
                double.IsFinite(result.DegreesOfFreedom) ? result.DegreesOfFreedom : double.NaN
            ),
            Numbers("design_effect", result => result.DesignEffect),
            Text("interval", _ => section.Interval.Id),
            Text("caution", row => CautionText.Of(row.Result)),
            .. section.Breakdowns is null ? [] : new[] { Text("breakdown", row => row.Breakdown) },
            .. rows.Exists(row => row.Variable.Subpopulation != "")
                ? new[] { Text("where", row => row.Variable.Subpopulation) }
                : [],
        ]);
    }
}
