using System.Globalization;
using Sampling.Numerics.Neighbours;

namespace Sampling.Benchmarks;

/// <summary>Each design beside the peer's call for it.</summary>
internal sealed class Selections : IBenchmarks
{
    private const int Million = 1_000_000,
        Tenth = 100_000;

    // With `rand` the peer visits the units in frame order, as we do.
    private const string Scps = "scps(p, x, rand = runif(length(p)))";
    private const string Balance = "balance: [b1, b2, b3, b4, b5]";

    public IEnumerable<BenchmarkCase> Cases =>
        [
            Spread("scps-uniform", "scps on a million uniform points", new(new(Million), "scps"), Scps, 16),
            new(
                "scps-command",
                "The whole draw command on that frame as CSV, against the peer's call alone",
                WholeCommand
            ),
            Spread(
                "scps-clustered",
                "scps on a million points in 100 tight clusters",
                new(new(Million, Pattern.Clustered), "scps"),
                Scps,
                4
            ),
            Spread(
                "scps-grid",
                "scps on a 1000 × 1000 grid in row order",
                new(new(Million, Pattern.Grid), "scps"),
                Scps,
                4
            ),
            Spread(
                "scps-5d",
                "scps on 100,000 uniform points in five dimensions",
                new(new(Tenth, Dimensions: 5), "scps"),
                Scps,
                3
            ),
            Spread("lpm2", "lpm2 on a million uniform points", new(new(Million), "lpm2"), "lpm2(p, x)", 7),
            Spread("lcps", "lcps on 3,000 uniform points", new(new(3_000), "lcps"), "lcps(p, x)", 1),
            new("grts", "grts on 100,000 uniform points, against spsurvey's", Grts),
            Spread(
                "cube",
                "cube on 100,000 units with five balancing columns, once warm",
                new(new(Tenth, BalancingColumns: 5), $"cube, {Balance}", Warm: true),
                "cube(p, b)",
                1.5
            ),
            Spread(
                "local-cube",
                "local-cube on the same frame, once warm",
                new(new(Tenth, BalancingColumns: 5), $"local-cube, {Balance}", Warm: true),
                "lcube(p, x, b)",
                4
            ),
            Unequal("sampford", "sampford"),
            Unequal("conditional-poisson", "cps"),
        ];

    private static BenchmarkCase Spread(string name, string summary, Selection selection, string call, double times) =>
        new(name, summary, bench =>
        {
            var ours = selection.Measure(bench, selection.Warm ? 1 : 3);
            var peer = Peer(bench, selection, call);
            return
            [
                Row.Faster("selection", ours.Seconds, peer?.Seconds, times),
                Row.Memory(ours.PeakMegabytes, against: peer?.PeakMegabytes),
                .. Quality(selection, ours, peer),
            ];
        });

    private static BenchmarkCase Unequal(string id, string method) =>
        new(id, $"{id} on 100,000 units, and its memory on a million", bench =>
        {
            var selection = new Selection(new(Tenth), id);
            var ours = selection.Measure(bench, 3);
            var peer = bench.R.Time(
                "sondage",
                selection.Frame.InR(bench),
                $"s <- unequal_prob_wor(p, method = '{method}')"
            );
            var large = new Selection(new(Million), id).Measure(bench, 1);
            return
            [
                Row.Faster("selection", ours.Seconds, peer?.Seconds, 10),
                Row.Memory(ours.PeakMegabytes, against: peer?.PeakMegabytes),
                Row.Time("selection, a million units", large.Seconds),
                Row.Memory(large.PeakMegabytes, 500) with
                {
                    Measure = "peak memory, a million units",
                },
            ];
        });

    private static IEnumerable<Row> Grts(Workbench bench)
    {
        var selection = new Selection(new(Tenth), "grts");
        var ours = selection.Measure(bench, 3);
        var peer = bench.R.Time(
            "spsurvey",
            $"{selection.Frame.InR(bench)}\nsites <- sf::st_as_sf(data.frame(1e5 * x, p), coords = 1:2, crs = 28992)",
            $"s <- grts(sites, {selection.Frame.SampleSize}, aux_var = 'p')"
        );
        return
        [
            Row.Faster("selection", ours.Seconds, peer?.Seconds, 1),
            Row.Memory(ours.PeakMegabytes, against: peer?.PeakMegabytes),
        ];
    }

    private static IEnumerable<Row> WholeCommand(Workbench bench)
    {
        var selection = new Selection(new(Million), "scps");
        var ours = bench.Command("draw", Scaling.Config(bench, selection), runs: 3);
        return
        [
            Row.Faster("whole command", ours.Seconds, Peer(bench, selection, Scps)?.Seconds, 8),
            Row.Memory(ours.PeakMegabytes, 500),
        ];
    }

    // The peer fixes the sample size only if the probabilities are the first balancing column.
    private static Measurement? Peer(Workbench bench, Selection selection, string call) =>
        bench.R.Time(
            "BalancedSampling",
            $"{selection.Frame.InR(bench)}\nb <- cbind(p, b)",
            $"s <- {call}",
            "cat(as.integer(s), '\\n')",
            selection.Warm ? Selection.WarmRuns : 1
        );

    // Both sides' samples are judged by the same code. Each allowance is three standard errors of the ratio of the two
    // means.
    private static IEnumerable<Row> Quality(Selection selection, Measurement ours, Measurement? peer)
    {
        var frame = selection.Frame.Build();
        var total = frame.Numbers("size").Sum();
        ImmutableArray<double> probabilities =
        [
            .. frame.Numbers("size").Select(size => selection.Frame.SampleSize * size / total),
        ];
        List<int[]> mine = Samples(ours.Output),
            theirs = Samples(peer?.Output ?? "");
        var perDraws = (1.0 / mine.Count) + (1.0 / Math.Max(1, theirs.Count));
        Row Compare(string measure, Func<int[], double> of, double relativeVariance) =>
            Row.NoWorse(
                measure,
                mine.Average(of),
                peer is null ? null : theirs.Average(of),
                3 * Math.Sqrt(relativeVariance * perDraws)
            );

        // A mean of k squared normal errors has a relative variance of 2/k.
        if (!selection.Design.StartsWith("cube", StringComparison.Ordinal))
        {
            var balance = new VoronoiBalance(frame.Space, probabilities);
            yield return Compare(
                "spatial balance",
                units => balance.Of(units, Environment.ProcessorCount),
                2.0 / selection.Frame.SampleSize
            );
        }

        if (
            selection
                .Frame.Balancing.Select(frame.Numbers)
                .Select(values => (Values: values, Total: values.Sum()))
                .ToList() is
            { Count: > 0 } columns
        )
        {
            yield return Compare(
                "squared relative error of the balanced totals",
                units =>
                    columns.Average(column =>
                        Math.Pow((units.Sum(unit => column.Values[unit] / probabilities[unit]) / column.Total) - 1, 2)
                    ),
                2.0 / columns.Count
            );
        }
    }

    private static List<int[]> Samples(string output) =>
        [
            .. output
                .Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                .Select(line =>
                    Array.ConvertAll(line.Split(' '), unit => int.Parse(unit, CultureInfo.InvariantCulture) - 1)
                ),
        ];
}
