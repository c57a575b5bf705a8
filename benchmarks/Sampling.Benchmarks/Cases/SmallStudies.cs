using System.Globalization;

namespace Sampling.Benchmarks;

/// <summary>Small frames, where start-up and the cost of one draw are all there is.</summary>
internal sealed class SmallStudies : IBenchmarks
{
    private const int Draws = 100_000,
        Starts = 21;

    public IEnumerable<BenchmarkCase> Cases =>
        [
            new(
                "many-draws",
                "100,000 scps draws on Grafström's grid, with estimates and balance, against the same loop in R",
                ManyDraws
            ),
            new(
                "start-up",
                "The whole of configs/meuse.yaml, against starting R and loading BalancedSampling",
                StartUp
            ),
        ];

    private static IEnumerable<Row> ManyDraws(Workbench bench)
    {
        var data = Workbench.Data("grafstrom-grid.csv");
        var ours = bench.Command(
            "compare",
            $$$"""
            seed: 1
            frame: {path: {{{data}}}, coordinates: [x, y]}
            compare:
              n: 25
              variable: value
              method: simulate
              coverage: false
              replicates: {{{Draws}}}
              strategies:
                - {name: scps, design: {type: scps, probabilities: {type: pps, size: z}}, estimator: horvitz-thompson}
            """,
            runs: 3
        );
        var peer = bench.R.Time(
            "BalancedSampling",
            $"d <- read.csv({data}); x <- cbind(d$x, d$y) + 0; y <- d$value; p <- 25 * d$z / sum(d$z); total <- balance <- numeric({Draws})",
            "for (r in seq_along(total)) { s <- scps(p, x, rand = runif(100)); total[r] <- sum(y[s] / p[s]); balance[r] <- sb(p, x, s) }",
            "cat(mean(balance))"
        );
        var cells = File.ReadAllLines(Path.Combine(ours.Folder, "comparison.csv"))
            .Select(line => line.Split(','))
            .ToArray();
        var balance = double.Parse(cells[1][Array.IndexOf(cells[0], "spatial_balance")], CultureInfo.InvariantCulture);
        return
        [
            Row.Faster("the task", ours.Timing("compare"), peer?.Seconds, 20),
            Row.Time("whole command", ours.Seconds),
            Row.Memory(ours.PeakMegabytes, against: peer?.PeakMegabytes),
            Row.NoWorse(
                "spatial balance",
                balance,
                peer is null ? null : double.Parse(peer.Output, CultureInfo.InvariantCulture),
                0.005
            ),
        ];
    }

    private static IEnumerable<Row> StartUp(Workbench bench)
    {
        var (ours, peer) = Measurement.ByTurns(
            Starts,
            () => bench.CommandOnFile("run", Path.Combine(Workbench.Root, "configs", "meuse.yaml")),
            () => bench.R.Run("BalancedSampling"),
            (ours, peer) => ours.Seconds / (peer?.Seconds ?? 1)
        );
        return
        [
            Row.Faster("whole command", ours.Seconds, peer?.Seconds, 1.3),
            Row.Memory(ours.PeakMegabytes, against: peer?.PeakMegabytes),
        ];
    }
}
