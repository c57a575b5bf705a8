using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Draw;

namespace Sampling.Engine.Tasks.Estimate;

internal sealed class EstimateTask : StudyTask<EstimateSection>
{
    public override string Name => "estimate";

    public override string Summary =>
        "Estimate totals, means and other statistics from the sample, with standard errors.";

    public override string DependsOn => DrawTask.TaskName;

    public override bool TakesSurvey => true;

    public override bool StandsInForEarlier(Study study) => study.Get<EstimateSection>()?.Sample is not null;

    protected override void Check(EstimateSection section, StudyRun run)
    {
        DrawnSample Undrawn()
        {
            var draw = run.Study.Get<DrawSection>()!;
            var design = section.Sample is null
                ? new(draw.Design, run.DesignContext(draw.N))
                : FindSample(section, run).Design;
            return new(design, new([]));
        }

        var unused = new UnusedUnits(run.Source.IdName, run.Diagnostics);
        var unshown = new TaskResult(Name);
        var field = FromSurvey(section, run, unshown) ?? DrawnFieldwork.Read(section, run, Undrawn(), unused, unshown);
        new Tabulation(section, run, field, new(section, field, unused)).Check();
    }

    protected override void Run(EstimateSection section, StudyRun run, TaskResult result)
    {
        var unused = new UnusedUnits(run.Source.IdName, run.Diagnostics);
        var field = FromSurvey(section, run, result) ?? FromDraw(section, run, unused, result);
        var dispositions = new Dispositions(section, field, unused);
        var tables = new Tabulation(section, run, field, dispositions).Estimate();
        if (section.Status is not null)
        {
            FieldworkReport.AddTo(result, field, dispositions, run.Diagnostics);
        }

        AddWeights(section, run, field, tables, result);
        AddEstimates(section, run, tables, result);
        DetectionLimitReport.AddTo(result, tables, run.Diagnostics);
        unused.AddTo(result);
        if (tables.Export is { } export)
        {
            export.AddTo(result, section.Export!, ExportedColumns.Of(section, field, dispositions, tables));
            ExportedColumns.WarnOfOwnWeights(tables, run.Diagnostics);
        }

        if (section.Predictions)
        {
            result.AddTable("predictions.csv", new([run.Source.Ids(), .. tables.Predictions]));
        }

        if (section.Observations is null && field.HasFrame)
        {
            var numeric = tables.Questions.Where(question =>
                question is { IsRestricted: false, Values: { Limits: null, Variables: [{ Level: null }] } }
            );
            var plain = numeric
                .Select(question => question.Section)
                .Where(variable => (variable.MissingCodes ?? section.MissingCodes) is null);
            IntraclassReport.AddTo(result, run, field.Sampler, plain.Select(variable => variable.Name));
        }
    }

    private static FieldSample? FromSurvey(EstimateSection section, StudyRun run, TaskResult result)
    {
        if (run.Study[SurveySection.Key] is not { Value: SurveySection survey } given)
        {
            return null;
        }

        return section is { Sample: null, Listed: null }
            ? Places.At(given.Place, () => new SurveyReader(survey, run).Read(section, result))
            : throw new InputException(
                "`sample` and `listed` go with `frame` and `draw`. A `survey` states its own rows and stages."
            );
    }

    private static FieldSample FromDraw(EstimateSection section, StudyRun run, UnusedUnits unused, TaskResult result)
    {
        var drawn = FindSample(section, run);
        if (section.Sample is { } file)
        {
            new ForeignSample(run, drawn).Describe(file.Name, result);
        }

        return DrawnFieldwork.Read(section, run, drawn, unused, result);
    }

    private static DrawnSample FindSample(EstimateSection section, StudyRun run)
    {
        var drawn = RecordedDraw.Find(run, section.Sample);
        var isChecked = section is { Sample: not null, Rules.ImpossibleSample: CheckRule.Refuse };
        return isChecked && new ForeignSample(run, drawn).Flaw() is { } flaw
            ? throw RecordedDraw.Impossible(flaw, section.Sample!)
            : drawn;
    }

    private static void AddWeights(
        EstimateSection section,
        StudyRun run,
        FieldSample field,
        Tables tables,
        TaskResult result
    )
    {
        foreach (var question in tables.Questions)
        {
            var weights = tables.OwnWeights.GetValueOrDefault(question) ?? tables.UnitWeights;
            WeightingReport.AddTo(
                result,
                question,
                weights,
                section.Missing?.Method == MissingValues.Omit,
                run.Diagnostics
            );
        }

        if (tables.UnitWeights is not { } ofUnits)
        {
            return;
        }

        if (ofUnits.Steps.Any(step => step.Description is not null))
        {
            WeightingReport.AddTo(result, ofUnits);
        }

        if (ofUnits.Steps.Count > 0 || tables.OwnWeights.Count > 0 || field.HasNewWeights || section.Status is not null)
        {
            var own = tables
                .Questions.Where(tables.OwnWeights.ContainsKey)
                .Select(question => (question.Section.Shown, tables.OwnWeights[question].Final));
            result.AddTable(WeightsFile.Name, WeightsFile.Table(field.Ids, ofUnits, own));
        }
    }

    private static void AddEstimates(EstimateSection section, StudyRun run, Tables tables, TaskResult result)
    {
        var cautions = new CautionReport([.. tables.Rows, .. tables.Differences]);
        cautions.Warn(run.Diagnostics);
        result.AddTable(EstimatesFile.Name, EstimatesFile.Table(tables.Rows, section));
        if (section.Differences is not null)
        {
            result.AddTable(EstimatesFile.Differences, EstimatesFile.Table(tables.Differences, section));
        }

        new EstimateReport(tables.Rows, cautions, section) { Differences = tables.Differences }.AddTo(result);
        var curves = tables.Curves.GroupBy(curve => curve.Rows[0].Variable.Name);
        result.Blocks.AddRange(curves.Select(ofVariable => DistributionFigure.Of([.. ofVariable], section.Level)));
    }
}
