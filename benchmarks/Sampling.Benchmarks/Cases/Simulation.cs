using Sampling.Engine.Analysis.Comparison.Trials;

namespace Sampling.Benchmarks;

/// <summary>How a simulated comparison scales with threads and with replicates.</summary>
internal sealed class Simulation : IBenchmarks
{
    // Enough that compiling the code, for which a run on one thread borrows the idle core, is a small part.
    private const int Replicates = 250_000;

    public IEnumerable<BenchmarkCase> Cases =>
        [
            new(
                "two-threads",
                "A simulated comparison of three designs on the Meuse sites, on two threads against one",
                TwoThreads
            ),
        ];

    private static IEnumerable<Row> TwoThreads(Workbench bench)
    {
        CommandRun Run(int replicates, string threads) =>
            bench.Command(
                "compare",
                $$"""
                seed: 1
                frame: {path: {{Workbench.Data("meuse.csv")}}, coordinates: [x, y]}
                compare: {n: 30, variable: zinc, method: simulate, replicates: {{replicates}}, strategies: [srs, scps, lpm2]}
                """,
                1,
                "--threads",
                threads
            );
        var (one, two) = Measurement.ByTurns(
            5,
            () => Run(Replicates, "1"),
            () => Run(Replicates, "2"),
            (one, two) => one.Timing("compare") / two.Timing("compare")
        );
        var longer = Run(4 * Replicates, "2");
        string Results(CommandRun run) => File.ReadAllText(Path.Combine(run.Folder, "comparison.csv"));
        return Results(one) != Results(two)
            ? throw new InvalidOperationException("The results depend on the number of threads.")
            :
            [
                Row.Faster("the task, against one thread", two.Timing("compare"), one.Timing("compare"), 1.7),
                Row.Memory(longer.PeakMegabytes, 1.2 * two.PeakMegabytes, two.PeakMegabytes) with
                {
                    Measure = "peak memory with four times the replicates",
                },
            ];
    }
}
