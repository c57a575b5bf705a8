namespace Sampling.Engine;

/// <summary>What to estimate from the sample.</summary>
/// <param name="Variables">The columns whose totals and means are wanted.</param>
/// <param name="Observations">A file of field values, joined on the id. By default the frame's own columns.</param>
/// <param name="Sample">A file of ids drawn elsewhere under <c>draw</c>. By default <c>sample.csv</c> in the output folder.</param>
/// <param name="Estimator">By default the one that suits the design.</param>
/// <param name="Variance">The variance estimator. By default the one that suits the design.</param>
/// <param name="Level">The confidence level of the intervals.</param>
internal sealed record EstimateSection(
    Located<IReadOnlyList<string>> Variables,
    TableSection? Observations = null,
    TableSection? Sample = null,
    Configured<IEstimator>? Estimator = null,
    Configured<IVarianceEstimator>? Variance = null,
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)] double Level = 0.95);

internal sealed class EstimateTask : StudyTask<EstimateSection>
{
    public override string Name => "estimate";

    public override string Summary => "Estimate totals and means from the sample, with standard errors.";

    public override string DependsOn => DrawTask.TaskName;

    protected override void Check(EstimateSection section, StudyRun run)
    {
        var draw = run.Study.Get<DrawSection>()!;
        var design = section.Sample is null ? new(draw.Design, run.DesignContext(draw.N)) : RecordedDraw.Find(run, section.Sample).Design;
        _ = Plan(section, run, design).Variance;
        var observations = new Observations(run, new([]), section.Observations);
        Places.At(section.Variables.Place, () => section.Variables.Value.Select(observations.Cells).ToList());
    }

    protected override void Run(EstimateSection section, StudyRun run, TaskResult result)
    {
        var (design, sample) = RecordedDraw.Find(run, section.Sample);
        var plan = Plan(section, run, design);
        var observations = new Observations(run, sample, section.Observations);
        var level = new ConfidenceLevel(section.Level);
        var rows = new List<Row>();
        foreach (var variable in section.Variables.Value)
        {
            var values = Places.At(section.Variables.Place, () => observations.Numbers(variable));
            var point = plan.Estimator.Estimate(sample, values);
            var variance = plan.Variance.Estimate(sample, point with { Values = values.Freeze() });
            double error = Math.Sqrt(variance.Variance), half = level.HalfWidth(variance), units = run.Frame.Count;
            rows.Add(new(variable, "total", point.Total, error, half));
            rows.Add(new(variable, "mean", point.Total / units, error / units, half / units));
        }

        OutputColumn Text(string name, Func<Row, string> cell) => OutputColumn.Text(name, rows.Count, row => cell(rows[row]));
        OutputColumn Numbers(string name, Func<Row, double> cell) => OutputColumn.Numbers(name, rows.Count, row => cell(rows[row]));
        result.AddTable("estimates.csv", new(
        [
            Text("variable", row => row.Variable), Text("domain", _ => ""), Text("statistic", row => row.Statistic),
            Numbers("estimate", row => row.Estimate), Numbers("standard_error", row => row.Error),
            Numbers("lower", row => row.Estimate - row.Half), Numbers("upper", row => row.Estimate + row.Half), Numbers("n", _ => sample.Count),
            Text("estimator", _ => plan.EstimatorComponent.Id), Text("variance_estimator", _ => plan.VarianceComponent.Id),
        ]));
        result.Answer = string.Join(' ', rows.Where(row => row.Statistic == "mean").Take(3).Select(row =>
            $"The mean of {row.Variable} is estimated at {row.Show(row.Estimate)}, with a standard error of {row.Show(row.Error)} and a {Rounding.Percent(section.Level)} interval from {row.Show(row.Estimate - row.Half)} to {row.Show(row.Estimate + row.Half)}."));
        result.Blocks.Add(new TableBlock(
            ["variable", "statistic", "estimate", "standard error", "lower", "upper"],
            [.. rows.Select(row => new[] { row.Variable, row.Statistic, row.Show(row.Estimate), row.Show(row.Error), row.Show(row.Estimate - row.Half), row.Show(row.Estimate + row.Half) })]));
        result.Blocks.Add(new TextBlock($"Estimator: {plan.EstimatorComponent.Id}. Variance estimator: {plan.VarianceComponent.Id}."));
        result.MethodSentences.Add($"Totals and means were estimated by {Methods.Name(plan.EstimatorComponent)}, and their standard errors by {Methods.Name(plan.VarianceComponent)}.");
    }

    private static EstimationPlan Plan(EstimateSection section, StudyRun run, PreparedDesign design) =>
        new(run.Components, new(run.Frame, design.Sampler) { Model = run.Model, Diagnostics = run.Diagnostics }, section.Estimator, section.Variance);

    private sealed record Row(string Variable, string Statistic, double Estimate, double Error, double Half)
    {
        public string Show(double value) => Rounding.Beside(value, Error);
    }
}
