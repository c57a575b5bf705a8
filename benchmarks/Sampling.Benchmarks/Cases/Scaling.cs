namespace Sampling.Benchmarks;

/// <summary>Ten million units against one million.</summary>
internal sealed class Scaling : IBenchmarks
{
    private const double MostGrowth = 13,
        MostMegabytes = 2500;
    private static readonly SyntheticFrame Small = new(1_000_000),
        Large = new(10_000_000);

    public IEnumerable<BenchmarkCase> Cases =>
        [
            Selecting("scps"),
            Selecting("lpm2"),
            new(
                "scaling-command",
                "The whole draw command with scps, on ten million rows of CSV against one million",
                bench =>
                {
                    var small = bench.Command("draw", Config(bench, new(Small, "scps")), runs: 3);
                    var large = bench.Command("draw", Config(bench, new(Large, "scps")));
                    return
                    [
                        Row.Growth("whole command", large.Seconds, small.Seconds, MostGrowth),
                        Row.Growth("reading", large.Timing("read"), small.Timing("read"), MostGrowth),
                        Row.Memory(large.PeakMegabytes, MostMegabytes, small.PeakMegabytes),
                    ];
                }
            ),
        ];

    /// <summary>The config that makes a selection from a CSV file.</summary>
    public static string Config(Workbench bench, Selection selection) =>
        $"{{seed: 1, frame: {selection.Frame.Section(bench)}, draw: {{n: {selection.Frame.SampleSize}, design: {selection.Yaml}}}}}";

    private static BenchmarkCase Selecting(string design) =>
        new($"scaling-{design}", $"{design} on ten million uniform points against one million", bench =>
        {
            var (small, large) = Measurement.ByTurns(
                3,
                () => new Selection(Small, design).Measure(bench, 3),
                () => new Selection(Large, design).Measure(bench, 1),
                (small, large) => large.Seconds / small.Seconds
            );
            return
            [
                Row.Growth("selection", large.Seconds, small.Seconds, MostGrowth),
                Row.Memory(large.PeakMegabytes, MostMegabytes, small.PeakMegabytes),
            ];
        });
}
