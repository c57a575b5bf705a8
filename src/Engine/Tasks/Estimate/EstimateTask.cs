using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Draw;

namespace Sampling.Engine.Tasks.Estimate;

internal sealed class EstimateTask : StudyTask<EstimateSection>
{
    public override string Name => "estimate";

    public override string Summary =>
        "Estimate totals, means and other statistics from the sample, with standard errors.";

    public override string DependsOn => DrawTask.TaskName;

    public override bool StandsInForEarlier(Study study) => study.Get<EstimateSection>()?.Sample is not null;

    protected override void Check(EstimateSection section, StudyRun run)
    {
        var draw = run.Study.Get<DrawSection>()!;
        var design = section.Sample is null
            ? new(draw.Design, run.DesignContext(draw.N))
            : FindSample(section, run).Design;
        new Tabulation(section, run, new(design, new([]))).Check();
    }

    protected override void Run(EstimateSection section, StudyRun run, TaskResult result)
    {
        var drawn = FindSample(section, run);
        if (section.Sample is { } file)
        {
            new ForeignSample(run, drawn).Describe(file.Name, result);
        }

        var tabulation = new Tabulation(section, run, drawn);
        List<ColumnEstimates> columns = [.. section.Variables.Value.Distinct().Select(tabulation.Estimate)];
        List<EstimateRow> rows = [.. columns.SelectMany(column => column.Rows)];

        columns.ForEach(column => WeightingReport.AddTo(result, column, run.Diagnostics));
        var cautions = new CautionReport(rows);
        cautions.Warn(run.Diagnostics);
        result.AddTable(EstimatesFile.Name, EstimatesFile.Table(rows, section.Interval.Id));
        new EstimateReport(rows, cautions, section).AddTo(result);
        if (section.Predictions)
        {
            result.AddTable("predictions.csv", new([run.Source.Ids(), .. columns.SelectMany(Predictions)]));
        }

        if (section.Observations is null)
        {
            var numeric = columns.Where(column => column.Variables is [{ Level: null }]).Select(column => column.Name);
            IntraclassReport.AddTo(result, run, drawn.Design.Sampler, numeric);
        }
    }

    private static DrawnSample FindSample(EstimateSection section, StudyRun run)
    {
        var drawn = RecordedDraw.Find(run, section.Sample);
        var isChecked = section is { Sample: not null, Rules.ImpossibleSample: CheckRule.Refuse };
        return isChecked && new ForeignSample(run, drawn).Flaw() is { } flaw
            ? throw RecordedDraw.Impossible(flaw, section.Sample!)
            : drawn;
    }

    private static IEnumerable<OutputColumn> Predictions(ColumnEstimates column)
    {
        var sample = column.Sample;
        var units = sample.Plan.Context.Frame.Count;
        foreach (var variable in column.Variables)
        {
            var predictions = new double[units];
            var errors = new double[units];
            sample
                .Estimator.As<IUnitPredictor>()!
                .Predict(sample.Used, sample.Take(variable.Values).AsSpan(), predictions, errors);
            yield return OutputColumn.Numbers($"{variable.Name}_prediction", units, unit => predictions[unit]);
            yield return OutputColumn.Numbers($"{variable.Name}_mse", units, unit => errors[unit]);
        }
    }
}
