using Sampling.Engine.Analysis.Drawing;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

internal sealed class DrawTask : StudyTask<DrawSection>
{
    public const string TaskName = "draw";

    public override string Name => TaskName;

    public override string Summary => "Draw the sample.";

    public override string Heading => "The sample";

    public override bool TakesExtent => true;

    public override StudyRun Check(StudyRun run)
    {
        var plan = DrawPlan.Of(run);
        run = plan.OnFrame(run);
        Prepare(plan, run, plan.Earlier?.Read(run));
        return run;
    }

    public override StudyRun Restore(StudyRun run) =>
        DrawPlan.ChangesFrame(run) ? RecordedDraw.PlanOf(run).OnFrame(run) : run;

    protected override void Run(DrawSection section, StudyRun run, TaskResult result)
    {
        var plan = DrawPlan.Of(run);
        run = plan.OnFrame(run);
        var kept = plan.Earlier?.Read(run);
        var design = Prepare(plan, run, kept);
        var sample = SampleDraw.First(design, run.Seed);
        if (section.Panels is { } panels)
        {
            sample = Places.At(panels.Place, () => PanelColumn.AddTo(sample, panels.Value, kept, design.Sampler, run));
        }

        var drawn = new DrawnSample(design, sample);
        result.Source = run.Source;
        result.Drawn = drawn;
        AddSites(section, run, SampleFile.Table(run, design.Sampler, sample), result);
        if (!sample.Reserve.IsEmpty)
        {
            AddSites(section, run, SampleFile.Reserve(run, drawn, section.ReserveOrder), result);
        }

        if (section.SaveProbabilities)
        {
            result.AddTable("probabilities.csv", SampleFile.Probabilities(run, design.Sampler));
        }

        if (design.Sampler.As<IBuiltStrata>() is { } built)
        {
            result.AddTable("strata.csv", built.Strata);
            result.AddTable("strata-precision.csv", built.Precision);
        }

        if (section.Repeat is { } repeat)
        {
            Action<Stream> write = run.Frame.Measures is null
                ? stream => RepeatedSamples.OfUnits(stream, run, drawn, repeat)
                : stream => RepeatedSamples.OfPoints(stream, run, plan, drawn, repeat);
            result.Files.Add(new("samples.csv", write));
        }

        RecordedDraw.Remember(run, sample, result.State);
        plan.Remember(result.State);
        DrawSummary.Describe(run, section, drawn, result);
    }

    private static PreparedDesign Prepare(DrawPlan plan, StudyRun run, Sample? kept)
    {
        var section = plan.Section;
        foreach (var format in section.FurtherFormats)
        {
            Places.At(format.Place, () =>
                ((IWritableFormat)format.Value).Check(run.Frame.Coordinates, run.Diagnostics)
            );
        }

        if (section.SaveProbabilities && run.Frame.Measures is not null)
        {
            throw new InputException(
                "an area or a length has no list of units to save probabilities for. Remove `save-probabilities`. "
                    + "The density at each site is in sample.csv."
            );
        }

        var design = plan.Prepare(run, kept);
        if (section.Panels is { } panels && design.Sampler.Traits.FixedSize is { } size)
        {
            Places.At(panels.Place, () => PanelColumn.Sizes(panels.Value, size));
        }

        if (section.SaveProbabilities && design.Sampler.As<IInclusionProbabilities>() is null)
        {
            var reason = design.Sampler.ExpectedCounts() is null
                ? "is purposive"
                : "knows only how often it draws each unit on average";
            throw new InputException(
                $"the design '{section.Design.Id}' {reason}, so it has no probabilities to save. "
                    + "Remove `save-probabilities`."
            );
        }

        if (section.Repeat > 1 && design.Sampler.Traits.UsesPermanentNumbers)
        {
            run.Diagnostics.Warn(
                "permanent random numbers decide the sample, so the repeated samples are not independent."
            );
        }

        return design;
    }

    /// <summary>Writes the sample or its reserves as CSV, and in each further format.</summary>
    private static void AddSites(DrawSection section, StudyRun run, OutputTable table, TaskResult result)
    {
        var withDegrees = new Lazy<OutputTable>(() => DegreeColumns.AddTo(table, run.Diagnostics));
        var name = $"{table.Name}.csv";
        result.AddTable(
            name,
            DegreeColumns.AreInCsv(run) ? withDegrees.Value : table,
            precious: name == SampleFile.Name
        );
        foreach (var format in section.FurtherFormats)
        {
            var writer = (IWritableFormat)format.Value;
            result.Files.Add(
                new($"{table.Name}.{format.Id}", stream =>
                    Places.At(format.Place, () => writer.Write(stream, withDegrees.Value))
                )
            );
        }
    }
}
