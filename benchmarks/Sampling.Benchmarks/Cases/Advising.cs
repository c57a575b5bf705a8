namespace Sampling.Benchmarks;

/// <summary>Advice on large frames, and strata that are built for several targets.</summary>
internal sealed class Advising : IBenchmarks
{
    /// <summary>The environment variable with the path of release 1.0.0's sampling.dll.</summary>
    private const string Release = "SAMPLING_RELEASE";

    private const int SampleSize = 500,
        Regions = 6;

    // What the search of the R package SamplingStrata 1.5-5 took on the Swiss case, and the units that it needed.
    private const double PeerSeconds = 70,
        PeerUnits = 183,
        MostUnits = 170;

    public IEnumerable<BenchmarkCase> Cases =>
        [
            new("advise-release", "advise on 20,000 and 100,000 units, against release 1.0.0", AgainstRelease),
            new("advise-scaling", "advise on a million units against 100,000", Growth),
            new(
                "strata-swiss",
                "Strata for two variables in seven regions, against SamplingStrata's recorded search",
                Strata
            ),
        ];

    private static IEnumerable<Row> AgainstRelease(Workbench bench) =>
        from units in (int[])[20_000, 100_000]
        let config = Config(bench, units)
        select Row.Faster(
            $"{units:N0} units",
            bench.CommandOnFile("advise", config).Seconds,
            ReleasedSeconds(bench, config),
            5
        );

    private static IEnumerable<Row> Growth(Workbench bench)
    {
        var small = bench.CommandOnFile("advise", Config(bench, 100_000));
        var large = bench.CommandOnFile("advise", Config(bench, 1_000_000));
        return
        [
            Row.Growth("whole command", large.Seconds, small.Seconds, 3),
            Row.Memory(large.PeakMegabytes, 1500, small.PeakMegabytes),
        ];
    }

    private static IEnumerable<Row> Strata(Workbench bench)
    {
        var run = bench.CommandOnFile("draw", Path.Combine(Workbench.Root, "configs", "swiss-strata.yaml"), runs: 3);
        var units = File.ReadLines(Path.Combine(run.Folder, "sample.csv")).Count() - 1;
        return
        [
            Row.Faster("whole command, against a recorded time", run.Seconds, PeerSeconds, 10),
            new("units", $"{units}", $"{PeerUnits}", $"{units / PeerUnits:0.00}", $"≤ {MostUnits}", units <= MostUnits),
        ];
    }

    private static double? ReleasedSeconds(Workbench bench, string config) =>
        Environment.GetEnvironmentVariable(Release) is { Length: > 0 } program
            ? Measurement
                .Of(
                    new("dotnet", [program, "advise", config, "--out", bench.NewPath()])
                    {
                        Environment =
                        {
                            ["SAMPLING_HOME"] = Path.Combine(bench.Folder, "home"),
                            ["SAMPLING_PLUGINS"] = "",
                        },
                    }
                )
                .Seconds
            : null;

    // Uniform points in regions, with a skewed size and a proxy that grows with it.
    private static string Config(Workbench bench, int units)
    {
        var frame = bench.NewPath(".csv");
        var random = new RandomSource(1, "advise", units);
        string Line(int unit)
        {
            var (x, y) = (random.NextDouble(), random.NextDouble());
            var size = 20 * Math.Exp(random.NextGaussian());
            var proxy = size * (1 + y) * Math.Exp(0.4 * random.NextGaussian());
            return FormattableString.Invariant(
                $"{unit},{x:0.######},{y:0.######},{size:0.###},{proxy:0.###},r{(int)(Regions * x)}"
            );
        }

        File.WriteAllLines(frame, Enumerable.Range(1, units).Select(Line).Prepend("id,x,y,size,proxy,region"));
        var config = bench.NewPath(".yaml");
        File.WriteAllText(
            config,
            $$"""
            seed: 1
            frame: {path: {{Workbench.Quoted(frame)}}, id: id, coordinates: [x, y]}
            advise: {variable: proxy, n: {{SampleSize}}, auxiliary: [size], strata: [region]}
            """
        );
        return config;
    }
}
