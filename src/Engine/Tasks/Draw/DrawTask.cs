using System.Globalization;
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

    // Enough draws to keep the threads busy, and few enough units that memory does not grow with `repeat`.
    private const int UnitsInBatch = 1 << 20;

    public override string Name => TaskName;

    public override string Summary => "Draw the sample.";

    public override string Heading => "The sample";

    protected override void Check(DrawSection section, StudyRun run) => Prepare(section, run);

    protected override void Run(DrawSection section, StudyRun run, TaskResult result)
    {
        var design = Prepare(section, run);
        var sample = Places.At(section.Design.Place, () => design.Draw(new(run.Seed, TaskName)));
        run.Drawn = new(design, sample);
        var table = SampleFile.Table(run, design.Sampler, sample);
        result.AddTable(SampleFile.Name, table, precious: true);
        foreach (var format in section.FurtherFormats)
        {
            result.Files.Add(
                new($"sample.{format.Id}", stream =>
                    Places.At(format.Place, () => ((IWritableFormat)format.Value).Write(stream, table))
                )
            );
        }

        if (!sample.Reserve.IsEmpty)
        {
            result.AddTable("reserve.csv", SampleFile.Reserve(run, sample));
        }

        if (section.SaveProbabilities)
        {
            var stated = design.Sampler.As<IInclusionProbabilities>()!;
            var probabilities = stated.InclusionProbabilities;
            result.AddTable(
                "probabilities.csv",
                new([
                    run.Source.Ids(),
                    OutputColumn.Numbers(SampleFile.Probability, probabilities.Length, unit => probabilities[unit]),
                    .. stated.ProbabilityColumns,
                ])
            );
        }

        if (section.Repeat is { } repeat)
        {
            result.Files.Add(new("samples.csv", stream => WriteRepeats(stream, run, design, sample, repeat)));
        }

        RecordedDraw.Remember(run, sample, result.State);
        DrawSummary.Describe(run, section, run.Drawn, result);
    }

    private static PreparedDesign Prepare(DrawSection section, StudyRun run)
    {
        var design = new PreparedDesign(section.Design, run.DesignContext(section.N));
        if (section.SaveProbabilities && design.Sampler.As<IInclusionProbabilities>() is null)
        {
            throw new InputException(
                $"the design '{section.Design.Id}' {(design.Sampler.ExpectedCounts() is null ? "is purposive" : "knows only how often it draws each unit on average")}, so it has no probabilities to save. Remove `save-probabilities`."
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

    private static void WriteRepeats(Stream stream, StudyRun run, PreparedDesign design, Sample first, int repeat)
    {
        using var writer = new CsvWriter(stream);
        writer.Row("sample", run.Source.IdName);
        var batch = new Sample[
            Math.Clamp(UnitsInBatch / (first.Count + 64), run.Options.Threads, Math.Max(4096, run.Options.Threads))
        ];
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = run.Options.Threads,
            CancellationToken = run.Options.Cancellation,
        };
        for (long start = 0; start < repeat; start += batch.Length)
        {
            var count = (int)Math.Min(batch.Length, repeat - start);
            Parallel.For(0, count, parallel, k =>
                batch[k] = start + k == 0 ? first : design.Draw(new(run.Seed, TaskName, start + k))
            );
            for (var k = 0; k < count; k++)
            {
                var number = (start + k + 1).ToString(CultureInfo.InvariantCulture);
                foreach (var unit in batch[k].Units)
                {
                    writer.Row(number, run.Frame.Id(unit));
                }
            }

            run.Options.OnProgress?.Invoke("Drawing", (double)(start + count) / repeat);
        }
    }
}
