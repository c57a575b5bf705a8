using System.Globalization;

namespace Sampling.Benchmarks;

/// <summary>Tables from large weighted samples, against R's survey package.</summary>
internal sealed class Tabulations : IBenchmarks
{
    private const int Strata = 50;
    private const string Variables = "variables: [y1, y2, y3, y4, y5]";

    public IEnumerable<BenchmarkCase> Cases =>
        [
            new(
                "survey-domains",
                "Means and totals of 5 variables in 100 and in 5,000 domains, from 200,000 rows in 50 strata, against svyby",
                Domains
            ),
            new("survey-large", "The same table in 100 domains from two million rows", Large),
            new(
                "survey-bootstrap",
                "Means of 5 variables from 20,000 rows, with 500 bootstrap replicates that are each raked, against R",
                Bootstrap
            ),
        ];

    private static IEnumerable<Row> Domains(Workbench bench)
    {
        const int Rows = 200_000;
        var sample = Write(bench, Rows);
        var survey = $"survey: {{path: {sample}, weight: w, strata: h, population: size}}";
        var ours = bench.Command("estimate", $"{survey}\nestimate: {{{Variables}, by: area}}", runs: 3);
        var peer = bench.R.Time(
            "survey",
            $"d <- read.csv({sample}); design <- svydesign(~1, strata = ~h, weights = ~w, fpc = ~size, data = d); f <- ~y1 + y2 + y3 + y4 + y5",
            "totals <- svyby(f, ~area, design, svytotal); means <- svyby(f, ~area, design, svymean)",
            "cat(sprintf('%.15g', SE(means)[1, 1]))"
        );
        RequireAgreement(ours, 3, peer, 1e-8);

        var raked = $"weighting: {{type: rake, totals: {Margins(Rows)}}}";
        var many = bench.Command("estimate", $"{survey}\nestimate: {{{Variables}, by: district}}");
        var manyRaked = bench.Command("estimate", $"{survey}\nestimate: {{{Variables}, by: district, {raked}}}");
        var drawn =
            $"seed: 1\nframe: {Write(bench, 2 * Rows)}\ndraw: {{n: {Rows}, design: {{type: stratified, by: h}}}}";
        var fromFrame = bench.Command("run", $"{drawn}\nestimate: {{{Variables}, by: area}}");
        var regression = bench.Command(
            "run",
            $"{drawn}\nestimate: {{{Variables}, by: area, estimator: {{type: greg, categories: [sex, age]}}}}"
        );
        return
        [
            Row.Faster("100 domains, the task", ours.Timing("estimate"), peer?.Seconds, 20),
            Row.Time("100 domains, whole command", ours.Seconds),
            Row.Faster("100 domains of a drawn sample, the task", fromFrame.Timing("estimate"), peer?.Seconds, 20),
            Row.Time("the same with greg", regression.Timing("estimate")),
            Row.Growth("5,000 domains, against 100", many.Timing("estimate"), ours.Timing("estimate"), 5),
            Row.Time("5,000 domains, raked", manyRaked.Timing("estimate")),
        ];
    }

    private static IEnumerable<Row> Large(Workbench bench)
    {
        const int Rows = 2_000_000;
        var survey = $"survey: {{path: {Write(bench, Rows)}, weight: w, strata: h, population: size}}";
        var ours = bench.Command("estimate", $"{survey}\nestimate: {{{Variables}, by: area}}");
        var raked = bench.Command(
            "estimate",
            $"{survey}\nestimate: {{{Variables}, by: area, weighting: {{type: rake, totals: {Margins(Rows)}}}}}"
        );
        return
        [
            Row.Time("whole command", ours.Seconds),
            Row.Memory(ours.PeakMegabytes, 1500),
            Row.Time("whole command, raked", raked.Seconds),
            Row.Memory(raked.PeakMegabytes, 1500) with
            {
                Measure = "peak memory, raked",
            },
        ];
    }

    private static IEnumerable<Row> Bootstrap(Workbench bench)
    {
        const int Rows = 20_000;
        var sample = Write(bench, Rows);
        var ours = bench.Command(
            "estimate",
            $"survey: {{path: {sample}, weight: w, strata: h}}\n"
                + $"estimate: {{{Variables}, statistics: mean, variance: bootstrap, weighting: {{type: rake, totals: {Margins(Rows)}}}}}",
            runs: 3
        );
        var peer = bench.R.Time(
            "survey",
            $"d <- read.csv({sample}); design <- svydesign(~1, strata = ~h, weights = ~w, data = d)\n"
                + $"margins <- list(data.frame(sex = c('f', 'm'), Freq = {Rows} * c(11, 9)), data.frame(age = letters[1:5], Freq = {Rows} * c(3, 4, 4, 4, 5)))",
            "means <- svymean(~y1 + y2 + y3 + y4 + y5, rake(as.svrepdesign(design, 'subbootstrap', replicates = 500, mse = TRUE), list(~sex, ~age), margins))",
            "cat(sprintf('%.15g', SE(means)[1]))"
        );

        // Two bootstraps of 500 replicates differ by about 4.5%.
        RequireAgreement(ours, 0, peer, 0.2);
        return
        [
            Row.Faster("whole command", ours.Seconds, peer?.Seconds, 10),
            Row.Memory(ours.PeakMegabytes, against: peer?.PeakMegabytes),
        ];
    }

    private static string Margins(int rows) =>
        $"{{sex: {{f: {11 * rows}, m: {9 * rows}}}, age: {{a: {3 * rows}, b: {4 * rows}, c: {4 * rows}, d: {4 * rows}, e: {5 * rows}}}}}";

    private static void RequireAgreement(CommandRun ours, int row, Measurement? peer, double tolerance)
    {
        var cell = File.ReadLines(Path.Combine(ours.Folder, "estimates.csv")).ElementAt(row + 1).Split(',')[4];
        var error = double.Parse(cell, CultureInfo.InvariantCulture);
        if (
            peer is not null
            && Math.Abs((error / double.Parse(peer.Output, CultureInfo.InvariantCulture)) - 1) > tolerance
        )
        {
            throw new InvalidOperationException($"Our standard error is {error}, and R's is {peer.Output}.");
        }
    }

    // Equal strata with weights of 10 to 30, and domains that cut across them.
    private static string Write(Workbench bench, int rows)
    {
        var path = bench.NewPath(".csv");
        var random = new RandomSource(rows, "survey");
        using var file = new StreamWriter(path);
        file.WriteLine("h,size,w,area,district,sex,age,y1,y2,y3,y4,y5");
        for (var row = 0; row < rows; row++)
        {
            var (stratum, district) = (random.Next(Strata), random.Next(5000));
            var weight = 10 + (stratum % 21);
            var values = Enumerable
                .Range(1, 5)
                .Select(scale =>
                    (scale * 100 * Math.Exp(0.5 * random.NextGaussian())).ToString(
                        "0.###",
                        CultureInfo.InvariantCulture
                    )
                );
            file.WriteLine(
                $"{stratum},{weight * (rows / Strata)},{weight},{district / 50},{district},{"fm"[random.Next(2)]},{"abcde"[random.Next(5)]},{string.Join(',', values)}"
            );
        }

        return Workbench.Quoted(path);
    }
}
