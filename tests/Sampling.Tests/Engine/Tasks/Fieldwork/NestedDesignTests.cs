using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace Sampling.Tests.Engine.Tasks;

/// <summary>Random nested designs with domains and calibration, against R's survey package.</summary>
public sealed class NestedDesignTests : IDisposable
{
    private const int Designs = 16;

    private static readonly (string Ours, string Theirs)[] Calibrations =
    [
        ("", ""),
        ("function: linear", "calfun = 'linear'"),
        ("function: raking", "calfun = 'raking'"),
        ("function: logit, bounds: [0.2, 3]", "calfun = 'logit', bounds = c(0.2, 3)"),
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // Loading the package takes seconds, so one R session serves all the designs.
    [WithSurveyPackage]
    public void Estimates_differences_and_exported_replicates_are_those_of_R()
    {
        List<string> script =
        [
            "suppressMessages(library(survey)); options(warn = -1)",
            "show <- function(x) cat(sprintf('%.15g %.15g\\n', coef(x), unlist(SE(x))), sep = '')",
        ];
        List<CsvRow> ours = [];
        for (var index = 0; index < Designs; index++)
        {
            script.Add(Try(index, ours));
        }

        var lines = Scratch
            .Finish(
                new("Rscript", [_scratch.Write("check.R", string.Join('\n', script))])
                {
                    WorkingDirectory = _scratch.Folder,
                }
            )
            .Succeeds()
            .Output.Trim()
            .Split('\n');
        Assert.Equal(ours.Count, lines.Length);
        Assert.All(ours.Zip(lines), pair =>
        {
            var theirs = Array.ConvertAll(pair.Second.Split(' '), word =>
                double.Parse(word, CultureInfo.InvariantCulture)
            );
            Close(theirs[0], pair.First.Number("estimate"), 1e-7);
            Close(theirs[1], pair.First.Number("standard_error"), 1e-6);
        });
    }

    // Labels start again in every stratum and cluster. Each row has those of three stages, of which a design uses some.
    private static List<Row> Draw(RandomSource random, int strata)
    {
        List<Row> rows = [];
        void Stage(int depth, string above, double effect)
        {
            for (var stratum = 0; stratum < (depth == 0 ? strata : 1 + (depth % 2 * random.Next(2))); stratum++)
            {
                var drawn = 2 + random.Next(depth == 0 ? 3 : 2);
                var population = drawn + 1 + random.Next(12);
                for (var unit = 0; unit < drawn; unit++)
                {
                    var labels = $"{above}{stratum},{unit},{population},";
                    var x = 10 + effect + (2 * random.NextGaussian());
                    if (depth < 2)
                    {
                        Stage(depth + 1, labels, effect + random.NextGaussian());
                        continue;
                    }

                    var y = (3 * x) + Math.Exp(random.NextGaussian());
                    rows.Add(
                        new(labels, 5 + (20 * random.NextDouble()), "abc"[random.Next(3)], "fm"[random.Next(2)], x, y)
                    );
                }
            }
        }

        Stage(0, "", 0);
        return rows;
    }

    // Runs one design, adds our rows, and gives the R code that prints the same.
    private string Try(int index, List<CsvRow> ours)
    {
        // The last designs are large enough for the sparse path.
        var random = new RandomSource(15, "nested design", index);
        var rows = Draw(random, index >= Designs - 4 ? 45 : 3 + random.Next(3));
        var (stages, isCorrected, isJackknife) = (1 + random.Next(3), random.Next(4) > 0, index is >= 8 and < 12);

        // R takes half a minute over the later stages of a large design.
        stages = rows.Count > 1000 ? 1 : stages;
        var (calibration, calibrationInR) = Calibrations[index % Calibrations.Length];
        var text = new StringBuilder("s1,c1,n1,s2,c2,n2,s3,c3,n3,w,d,g,x,y\n");
        rows.ForEach(row =>
            text.Append(Invariant($"{row.Labels}{row.Weight},{row.Domain},{row.Group},{row.X},{row.Y}\n"))
        );
        _scratch.Write($"{index}.csv", text.ToString());

        double Total(Func<Row, double> value, double factor) =>
            Math.Round(factor * rows.Sum(row => row.Weight * value(row)));
        var (women, men, size) = (
            Total(row => row.Group == 'f' ? 1 : 0, 1.1),
            Total(row => row.Group == 'm' ? 1 : 0, 0.95),
            Total(row => row.X, 1.03)
        );
        string Each(string prefix, string separator) =>
            string.Join(separator, Enumerable.Range(1, stages).Select(stage => prefix + stage));
        string[] keys =
        [
            "variables: y, by: d, differences: [[a, b]], statistics: [total, mean, {type: ratio, over: x}]",
            calibration == ""
                ? ""
                : $"weighting: {{type: calibrate, {calibration}, totals: {{g: {{f: {women}, m: {men}}}, x: {size}}}}}",
            isJackknife ? "variance: jackknife, export: r" : "",
        ];
        var folder = $"../out-{index}";
        var config =
            $"survey: {{path: {index}.csv, weight: w, strata: [{Each("s", ", ")}], clusters: [{Each("c", ", ")}]"
            + $"{(isCorrected ? $", population: [{Each("n", ", ")}]" : "")}}}\nestimate: {{{string.Join(", ", keys.Where(key => key != ""))}}}";
        Directory.CreateDirectory(_scratch.Out);
        Scratch
            .Command("run", _scratch.Write("study.yaml", config), "--out", _scratch.PathOf($"out-{index}"))
            .Succeeds();

        var estimates = _scratch.Csv($"{folder}/estimates.csv");
        ours.AddRange(estimates.GroupBy(row => row["statistic"]).SelectMany(group => group));
        ours.Add(_scratch.Csv($"{folder}/differences.csv")[1]);
        ours.AddRange(isJackknife ? [estimates[1]] : []);
        return $$"""
            d <- read.csv('{{index}}.csv'); d$a <- d$d == 'a'; d$b <- d$d == 'b'
            design <- svydesign(~{{Each("c", "+")}}, strata = ~{{Each(
                "s",
                "+"
            )}}, weights = ~w, nest = TRUE, data = d{{(isCorrected ? $", fpc = ~{Each("n", "+")}" : "")}})
            {{(isJackknife ? "design <- as.svrepdesign(design, type = 'JKn', mse = TRUE)" : "")}}
            {{(
                calibration == ""
                    ? ""
                    : $"design <- calibrate(design, ~g + x, c({women + men}, {men}, {size}), {calibrationInR}, epsilon = 1e-12, compress = FALSE)"
            )}}
            for (f in c(svytotal, svymean)) { show(f(~y, design)); show(svyby(~y, ~d, design, f)) }
            show(svyratio(~y, ~x, design)); show(svyby(~y, ~d, design, svyratio, denominator = ~x))
            parts <- svytotal(~cbind(ya = y * a, na = 1 * a, yb = y * b, nb = 1 * b), design{{(
                isJackknife ? ", return.replicates = TRUE" : ""
            )}})
            {{(isJackknife ? JackknifedDifference : LinearisedDifference)}}
            {{(isJackknife ? $"source('out-{index}/replicates.R', chdir = TRUE); show(svymean(~y, design))" : "")}}
            """;
    }

    private const string LinearisedDifference = """
        t <- unname(coef(parts)); slope <- c(1 / t[2], -t[1] / t[2]^2, -1 / t[4], t[3] / t[4]^2)
        cat(sprintf('%.15g %.15g\n', t[1] / t[2] - t[3] / t[4], sqrt(slope %*% vcov(parts) %*% slope)))
        """;

    private const string JackknifedDifference =
        "show(withReplicates(design, function(w, s) weighted.mean(s$y, w * s$a) - weighted.mean(s$y, w * s$b)))";

    private sealed record Row(string Labels, double Weight, char Domain, char Group, double X, double Y);
}
