using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Sampling.Engine;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Benchmarks;

/// <summary>
/// Times a design from a frame in memory to a sample, in a process of its own: probabilities, index and draw.
/// </summary>
/// <param name="Frame">The units.</param>
/// <param name="Design">The design's id, and any options but `probabilities`, which are in proportion to size.</param>
/// <param name="Warm">
/// Whether to give the median of repeated selections, after some that are not timed, rather than the first.
/// </param>
internal sealed record Selection(SyntheticFrame Frame, string Design, bool Warm = false)
{
    public const string Command = "--selection";
    public const int WarmRuns = 21;
    private const double WarmUpSeconds = 1;

    /// <summary>The folder of the published plugins.</summary>
    public string Plugins { get; init; } = "";

    /// <summary>The seed of the first sample.</summary>
    public int Seed { get; init; }

    /// <summary>The design as a config gives it.</summary>
    public string Yaml => $"{{type: {Design}, probabilities: {{type: pps, size: size}}}}";

    /// <summary>
    /// The child process. It prints the time, then each sample on a line, with units counted from 1 as R does.
    /// </summary>
    public static int Serve(string request)
    {
        var selection = JsonSerializer.Deserialize<Selection>(request)!;
        var design = new ComponentRegistry(
            new() { UseDefaultFolders = false, PluginFolders = { selection.Plugins } }
        ).Factory.Create<IDesign>(selection.Yaml);
        var context = new DesignContext(selection.Frame.Build(), selection.Frame.SampleSize)
        {
            Threads = Environment.ProcessorCount,
        };
        for (var clock = Stopwatch.StartNew(); selection.Warm && clock.Elapsed.TotalSeconds < WarmUpSeconds; )
        {
            design.Prepare(context).Draw(new(0));
        }

        var runs = new List<(double Seconds, Sample Sample)>();
        while (runs.Count < (selection.Warm ? WarmRuns : 1))
        {
            GC.Collect();
            var clock = Stopwatch.StartNew();
            var sample = design.Prepare(context).Draw(new(selection.Seed, index: runs.Count));
            runs.Add((clock.Elapsed.TotalSeconds, sample));
        }

        Console.WriteLine(runs.Select(run => run.Seconds).Order().ElementAt(runs.Count / 2));
        runs.ForEach(run => Console.WriteLine(string.Join(' ', run.Sample.Units.Select(unit => unit + 1))));
        return 0;
    }

    /// <summary>The median of some processes, with the samples of all as its output.</summary>
    public Measurement Measure(Workbench bench, int processes)
    {
        var runs = Enumerable
            .Range(1, processes)
            .Select(seed =>
            {
                var request = JsonSerializer.Serialize(
                    this with
                    {
                        Plugins = Path.Combine(bench.Host, "plugins"),
                        Seed = seed,
                    }
                );
                var whole = Measurement.Of(new("dotnet", [typeof(Selection).Assembly.Location, Command, request]));
                var parts = whole.Output.Split('\n', 2);
                return new Measurement(
                    double.Parse(parts[0], CultureInfo.InvariantCulture),
                    whole.PeakMegabytes,
                    parts[1]
                );
            })
            .OrderBy(run => run.Seconds)
            .ToList();
        return runs[processes / 2] with { Output = string.Concat(runs.Select(run => run.Output)) };
    }
}
