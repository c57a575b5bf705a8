using System.Diagnostics;
using System.Globalization;
using Sampling.Engine;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Benchmarks;

/// <summary>Model-based designs and prediction at large sizes, and fitting beside R's nlme.</summary>
internal sealed class ModelBased : IBenchmarks
{
    private const int MostMegabytes = 1000,
        Runs = 5;
    private const string Spatial = ", coordinates: [x, y]",
        Exponential = "correlation = corExp(form = ~x + y, nugget = TRUE)";
    private static readonly string[] Estimators = ["sample-mean", "blup"];

    public IEnumerable<BenchmarkCase> Cases =>
        [
            new("optimal-line", "optimal with N = 100,000 and n = 100, under AR(1) with phi = 0.999", bench =>
                Optimal(bench, "{units: 100000}", "{type: ar1, phi: 0.999}", 100)
            ),
            new("optimal-grid", "optimal with n = 30 on the 3,103 cells of the Meuse flood plain", bench =>
                Optimal(
                    bench,
                    $"{{path: {Workbench.Data("meuse-grid.csv")}{Spatial}}}",
                    "{type: exponential, range: 360, nugget: 0.1}",
                    30
                )
            ),
            new("chao-2", "chao-2 with N = 5,000 and n = 50, under AR(1) with phi = 0.7", bench =>
                Draw(bench, "{units: 5000}", "{type: ar1, phi: 0.7}", 50, "chao-2", "")
            ),
            new("mukerjee-sengupta", "mukerjee-sengupta with N = 100 and n = 10, under AR(1) with phi = 0.7", bench =>
                Draw(bench, "{units: 100}", "{type: ar1, phi: 0.7}", 10, "mukerjee-sengupta", "")
            ),
            new("blup", "blup with N = 1,000,000 and n = 1,000 under AR(1), with a prediction for every unit", Blup),
            Fit(
                "fit-meuse-ml",
                "meuse.csv",
                Spatial,
                "[intercept]",
                "elev, method: ml, candidates: [exponential]",
                $"elev ~ 1, d, {Exponential}, method = 'ML'"
            ),
            Fit(
                "fit-meuse-reml",
                "meuse.csv",
                Spatial,
                "[intercept, dist]",
                "zinc, candidates: [exponential]",
                $"zinc ~ dist, d, {Exponential}"
            ),
            Fit(
                "fit-shewhart",
                "shewhart.csv",
                "",
                "[intercept]",
                "megohms, method: ml, candidates: [ar1]",
                "megohms ~ 1, d, correlation = corAR1(), method = 'ML'"
            ),
            Fit(
                "fit-lynx",
                "lynx.csv",
                "",
                "[intercept]",
                "trapped, method: ml, candidates: [{type: arma, p: 2}]",
                "trapped ~ 1, d, correlation = corARMA(p = 2), method = 'ML'"
            ),
        ];

    private static IEnumerable<Row> Optimal(Workbench bench, string frame, string correlation, int size) =>
        Estimators.SelectMany(estimator =>
            Draw(bench, frame, correlation, size, $"{{type: optimal, estimator: {estimator}}}", $", for {estimator}")
        );

    private static Row[] Draw(Workbench bench, string frame, string correlation, int size, string design, string label)
    {
        var run = bench.Command(
            "draw",
            $"seed: 1\nframe: {frame}\nmodel: {{correlation: {correlation}}}\ndraw: {{n: {size}, design: {design}}}"
        );
        return
        [
            Row.Time($"whole command{label}", run.Seconds),
            Row.Memory(run.PeakMegabytes, MostMegabytes) with
            {
                Measure = $"peak memory{label}",
            },
        ];
    }

    private static Row[] Blup(Workbench bench)
    {
        var (path, random, y) = (bench.NewPath(".csv"), new RandomSource(1), 0.0);
        File.WriteAllLines(
            path,
            Enumerable
                .Range(0, 1_000_000)
                .Select(_ => (y = (0.999 * y) + random.NextGaussian()).ToString("F3", CultureInfo.InvariantCulture))
                .Prepend("y")
        );
        var run = bench.Command(
            "run",
            $$$"""
            seed: 1
            frame: {{{Workbench.Quoted(path)}}}
            model: {variance: 500, correlation: {type: ar1, phi: 0.999}}
            draw: {n: 1000, design: equally-spaced}
            estimate: {variables: [y], predictions: true}
            """
        );
        return [Row.Time("whole command", run.Seconds), Row.Memory(run.PeakMegabytes, MostMegabytes)];
    }

    // Like is set against like: a whole process against a whole process, and a warm run against a warm call.
    private static BenchmarkCase Fit(
        string name,
        string file,
        string keys,
        string mean,
        string fit,
        string arguments
    ) => new(name, $"fit on {file}, against gls({arguments})", bench =>
        {
            var config =
                $"seed: 1\nframe: {{path: {Workbench.Data(file)}{keys}}}\nmodel: {{mean: {mean}}}\nfit: {{variable: {fit}}}";
            var (read, call) = ($"d <- read.csv({Workbench.Data(file)})", $"m <- gls({arguments})");
            var (ours, peer) = Measurement.ByTurns(
                Runs,
                () => bench.Command("fit", config),
                () => bench.R.Run("nlme", $"{read}\n{call}"),
                (ours, peer) => ours.Seconds / (peer?.Seconds ?? 1)
            );
            return
            [
                Row.Faster("whole command", ours.Seconds, peer?.Seconds, 1),
                Row.Faster(
                    "the fit, once warm",
                    Warm(bench, config),
                    bench.R.Time("nlme", read, call, runs: Runs)?.Seconds,
                    1
                ),
            ];
        });

    private static double Warm(Workbench bench, string config)
    {
        var runner = new StudyRunner(
            new ComponentRegistry(
                new() { UseDefaultFolders = false, PluginFolders = { Path.Combine(bench.Host, "plugins") } }
            )
        );
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < 1.5; )
        {
            runner.RunText(config);
        }

        double Once()
        {
            var clock = Stopwatch.StartNew();
            runner.RunText(config);
            return clock.Elapsed.TotalSeconds;
        }

        return Measurement.Median(Runs, Once, seconds => seconds);
    }
}
