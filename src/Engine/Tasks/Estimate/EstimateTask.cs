using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Plugins;
using Sampling.Engine.Core.Results;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Draw;

namespace Sampling.Engine.Tasks.Estimate;

internal sealed class EstimateTask : StudyTask<EstimateSection>
{
    /// <summary>Each estimate is a pass over the sample.</summary>
    private const double MostCells = 2e8;
    private const int MostNamed = 5;

    public override string Name => "estimate";

    public override string Summary => "Estimate totals and means from the sample, with standard errors.";

    public override string DependsOn => DrawTask.TaskName;

    protected override void Check(EstimateSection section, StudyRun run)
    {
        var draw = run.Study.Get<DrawSection>()!;
        var design = section.Sample is null
            ? new(draw.Design, run.DesignContext(draw.N))
            : RecordedDraw.Find(run, section.Sample).Design;
        _ = Plan(section, run, design).Variance;
        var observations = new Observations(run, new([]), section.Observations);
        Places.At(section.Variables.Place, () => section.Variables.Value.Select(observations.Cells).ToList());
        Domains(section, run, new([]), observations);
    }

    protected override void Run(EstimateSection section, StudyRun run, TaskResult result)
    {
        var drawn = RecordedDraw.Find(run, section.Sample);
        var plan = Plan(section, run, drawn.Design);
        var observations = new Observations(run, drawn.Sample, section.Observations);
        var (domains, level) = (Domains(section, run, drawn.Sample, observations), new ConfidenceLevel(section.Level));
        List<EstimateRow> rows = [];
        List<OutputColumn> predictions = [];
        foreach (var column in section.Variables.Value.Distinct())
        {
            var variables = Places.At(section.Variables.Place, () =>
                Variable.Read(column, section, observations, run.Frame, drawn.Sample)
            );
            if ((double)variables.Count * domains.Count * drawn.Sample.Count > MostCells)
            {
                throw new InputException(
                    $"{Rounding.Count(variables.Count * (long)domains.Count)} estimates of '{column}' from {Rounding.Count(drawn.Sample.Count)} units are too many: the limit is 2e8 for their product. Use fewer domains.",
                    section.By?.Place
                );
            }

            var respondents = Respondents.Of(variables[0], drawn, plan, run, section.Missing);
            ReportNonResponse(column, respondents, drawn.Sample, run, result);
            foreach (var variable in variables)
            {
                var estimates = new DomainEstimates(variable, respondents, run.Frame.Count, level, run.Diagnostics);
                rows.AddRange(domains.Select(estimates.In).SelectMany(pair => new[] { pair.Total, pair.Mean }));
                predictions.AddRange(section.Predictions ? Predict(variable, respondents, run.Frame.Count) : []);
            }
        }

        WarnOfEmptyDomains(rows, run.Diagnostics);
        new EstimateReport(rows, plan, section.Level, section.By?.Value ?? []).AddTo(result);
        if (section.Predictions)
        {
            result.AddTable("predictions.csv", new([run.Source.Ids(), .. predictions]));
        }

        if (section.Observations is null)
        {
            IntraclassReport.AddTo(
                result,
                run,
                drawn.Design.Sampler,
                rows.Select(row => row.Variable)
                    .Where(variable => variable.Level is null)
                    .Select(variable => variable.Column)
                    .Distinct()
            );
        }
    }

    private static EstimationPlan Plan(EstimateSection section, StudyRun run, PreparedDesign design)
    {
        var plan = new EstimationPlan(
            run.Components,
            new(run.Frame, design.Sampler) { Model = run.Model, Diagnostics = run.Diagnostics },
            section.Estimator,
            section.Variance
        );
        return !section.Predictions || plan.Estimator.As<IUnitPredictor>() is not null
            ? plan
            : throw new InputException(
                $"`predictions` needs an estimator that predicts each unit, and '{plan.EstimatorComponent.Id}' does not. Use `estimator: {StandardIds.ModelEstimator}`.",
                plan.EstimatorComponent.Place ?? section.Variables.Place
            );
    }

    private static List<Domain> Domains(
        EstimateSection section,
        StudyRun run,
        Sample sample,
        Observations observations
    ) =>
        [
            Domain.Whole,
            .. section.By is { Value.Count: > 0 } by
                ? Places.At(by.Place, () => Domain.By(by.Value, run.Frame, sample, observations))
                : [],
        ];

    private static void ReportNonResponse(
        string column,
        Respondents respondents,
        Sample whole,
        StudyRun run,
        TaskResult result
    )
    {
        if (respondents.Adjustment is { } adjustment)
        {
            var lacking =
                $"{Rounding.Count(whole.Count - respondents.Sample.Count)} of the {Rounding.Count(whole.Count)} sampled units";
            run.Diagnostics.Warn($"non-response: '{column}' is missing for {lacking}, so {adjustment}.");
            run.Diagnostics.Record($"response_rate_{column}", (double)respondents.Sample.Count / whole.Count);
            result.MethodSentences.Add($"The value of {column} was missing for {lacking}, so {adjustment}.");
        }
    }

    private static void WarnOfEmptyDomains(List<EstimateRow> rows, RunDiagnostics diagnostics)
    {
        if (
            rows.Where(row => double.IsNaN(row.Estimate)).Select(row => row.Domain).Distinct().ToList() is
            { Count: > 0 } empty
        )
        {
            diagnostics.Warn(
                $"the sample gives no estimate for the {(empty.Count == 1 ? "domain" : "domains")} {string.Join(", ", empty.Take(MostNamed).Select(label => $"'{label}'"))}"
                    + $"{(empty.Count > MostNamed ? $" and {empty.Count - MostNamed} more" : "")}. Stratify by the domains, or predict them with a model."
            );
        }
    }

    private static OutputColumn[] Predict(Variable variable, Respondents respondents, int units)
    {
        double[] predictions = new double[units],
            errors = new double[units];
        respondents
            .Estimator.As<IUnitPredictor>()!
            .Predict(
                respondents.Sample,
                Array.ConvertAll(respondents.Rows, row => variable.Values[row]),
                predictions,
                errors
            );
        return
        [
            OutputColumn.Numbers($"{variable.Name}_prediction", units, unit => predictions[unit]),
            OutputColumn.Numbers($"{variable.Name}_mse", units, unit => errors[unit]),
        ];
    }
}
