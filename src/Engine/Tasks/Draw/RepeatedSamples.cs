using System.Globalization;
using Sampling.Engine.Analysis.Drawing;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>Writes <c>samples.csv</c>.</summary>
internal static class RepeatedSamples
{
    /// <summary>The ids of each sample from a list.</summary>
    public static void OfUnits(Stream stream, StudyRun run, DrawnSample first, int repeat)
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

    /// <summary>The points of each sample from an area or a length, with their weights. Each has candidates of its own.</summary>
    public static void OfPoints(Stream stream, StudyRun run, DrawPlan plan, DrawnSample first, int repeat)
    {
        using var writer = new CsvWriter(stream);
        List<string> columns = [.. run.Frame.Coordinates!.Columns];
        columns.Insert(0, PointColumns.FeatureId(run.Source.Origin));
        writer.Row(["sample", run.Source.IdName, .. columns, "weight"]);
        var candidates = plan.Candidates(run);
        var (on, drawn) = (run, first);
        for (var index = 0; index < repeat; index++)
        {
            run.Options.Cancellation.ThrowIfCancellationRequested();
            if (index > 0)
            {
                on = run with { Source = candidates.Lay(run.Seed, index) };
                var design = plan.Prepare(on);
                drawn = new(design, SampleDraw.Numbered(design, run.Seed, index));
            }

            var sites = on.Frame.Subset(drawn.Sample.Units);
            var densities = drawn.Design.Sampler.ExpectedCounts()!.Value;
            var places = Geography.Places(sites);
            foreach (var (row, unit) in drawn.Sample.Units.Index())
            {
                writer.Row(
                    Text(index + 1),
                    sites.Id(row),
                    sites.Text(columns[0])[row].ToString(),
                    Text(places(row).X),
                    Text(places(row).Y),
                    Text(1 / densities[unit])
                );
            }

            run.Options.OnProgress?.Invoke("Drawing", (index + 1.0) / repeat);
        }
    }

    private static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
}
