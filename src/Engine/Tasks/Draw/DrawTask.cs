using System.Globalization;
using Sampling.Engine.Analysis.Drawing;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>The sample to draw.</summary>
/// <param name="Design">How to choose the units.</param>
/// <param name="N">The sample size. It may be left out where the design's own options settle it.</param>
/// <param name="Repeat">
/// A number of independent samples to write to <c>samples.csv</c>. The first is also <c>sample.csv</c>.
/// </param>
/// <param name="SaveProbabilities">Whether to write every unit's probability to <c>probabilities.csv</c>.</param>
/// <param name="Formats">Further formats to write the sample in, such as <c>xlsx</c> and <c>geojson</c>.</param>
internal sealed record DrawSection(
    Configured<IDesign> Design,
    [Range(1, FrameSection.MostUnits)] int? N = null,
    [Range(1, int.MaxValue)] int? Repeat = null,
    bool SaveProbabilities = false,
    IReadOnlyList<Configured<IFileFormat>>? Formats = null
) : IValidatableObject
{
    public IEnumerable<Configured<IFileFormat>> FurtherFormats =>
        Formats?.Where(format => $"sample.{format.Id}" != SampleFile.Name).DistinctBy(format => format.Id) ?? [];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        FurtherFormats
            .Where(format => format.Value is not IWritableFormat)
            .Select(format => new ValidationResult(
                $"the format '{format.Id}' can be read but not written.",
                [nameof(Formats)]
            ));
}

internal sealed class DrawTask : StudyTask<DrawSection>
{
    public const string TaskName = "draw";

    public override string Name => TaskName;

    public override string Summary => "Draw the sample.";

    public override string Heading => "The sample";

    protected override void Check(DrawSection section, StudyRun run) => Prepare(section, run);

    protected override void Run(DrawSection section, StudyRun run, TaskResult result)
    {
        var design = Prepare(section, run);
        var drawn = new DrawnSample(design, SampleDraw.First(design, run.Seed));
        result.Drawn = drawn;
        AddSample(section, run, drawn, result);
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
            result.Files.Add(new("samples.csv", stream => WriteRepeats(stream, run, drawn, repeat)));
        }

        RecordedDraw.Remember(run, drawn.Sample, result.State);
        DrawSummary.Describe(run, section, drawn, result);
    }

    private static PreparedDesign Prepare(DrawSection section, StudyRun run)
    {
        var design = new PreparedDesign(section.Design, run.DesignContext(section.N));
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

    private static void AddSample(DrawSection section, StudyRun run, DrawnSample drawn, TaskResult result)
    {
        var table = SampleFile.Table(run, drawn.Design.Sampler, drawn.Sample);
        result.AddTable(SampleFile.Name, table, precious: true);
        foreach (var format in section.FurtherFormats)
        {
            var writer = (IWritableFormat)format.Value;
            result.Files.Add(
                new($"sample.{format.Id}", stream => Places.At(format.Place, () => writer.Write(stream, table)))
            );
        }

        if (!drawn.Sample.Reserve.IsEmpty)
        {
            result.AddTable("reserve.csv", SampleFile.Reserve(run, drawn.Sample));
        }
    }

    private static void WriteRepeats(Stream stream, StudyRun run, DrawnSample first, int repeat)
    {
        using var writer = new CsvWriter(stream);
        writer.Row("sample", run.Source.IdName);
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = run.Options.Threads,
            CancellationToken = run.Options.Cancellation,
        };
        var written = 0;
        foreach (var batch in SampleDraw.Repeats(first, run.Seed, repeat, parallel))
        {
            foreach (var sample in batch)
            {
                written++;
                var number = written.ToString(CultureInfo.InvariantCulture);
                foreach (var unit in sample.Units)
                {
                    writer.Row(number, run.Frame.Id(unit));
                }
            }

            run.Options.OnProgress?.Invoke("Drawing", (double)written / repeat);
        }
    }
}
