using Sampling.Tests.Manual;

namespace Sampling.Tests.Engine.Tasks;

/// <summary>A sample without a frame: its weighting, its replicates, and its mistakes.</summary>
public sealed class SurveyTests : IDisposable
{
    private const string Schools = "path: apiclus1.csv, weight: pw, clusters: [dnum], population: [fpc]";
    private const string Types = "stype: {E: 4421, H: 755, M: 1018}";

    private readonly Scratch _scratch = new();

    public SurveyTests() => _scratch.CopyData("apiclus1.csv");

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(
        $"{{type: rake, totals: {{{Types}, sch.wide: {{No: 1000, Yes: 5000}}}}}}",
        "conflict",
        "'sch.wide' sum to 6,000"
    )]
    [InlineData("{type: rake, totals: {stype: {E: 4421, H: 755, M: 1018, X: 9}}}", "stype 'X'", "no responding unit")]
    [InlineData("{type: rake, totals: {stype: {E: 4421, H: 755}}}", "apiclus1.csv:", "no count for the label 'M'")]
    [InlineData($"{{type: rake, bounds: [0.9, 1.1], totals: {{{Types}}}}}", "cannot be met", "stype 'H' alone")]
    [InlineData(
        "{type: calibrate, function: logit, bounds: [0.9, 1.1], units: 6194, totals: {api99: 4090000}}",
        "cannot be met",
        "Without bounds"
    )]
    [InlineData(
        "{type: calibrate, function: raking, units: 6194, totals: {api99: 9000000}}",
        "did not converge",
        "no positive weights"
    )]
    [InlineData("{type: calibrate, units: 6194, totals: {fpc: 5000000}}", "conflict", "the total of 'fpc' follows")]
    [InlineData("{type: rake, totals: [stype]}", "no frame", "must be given")]
    [InlineData("{type: trim, upper: 20}", "cannot keep their sum", "33.85")]
    public void Weighting_that_cannot_be_done_says_which_total_is_at_fault(string step, string fault, string detail) =>
        Run(Schools, $"variables: api00, weighting: [{step}]").IsRefused(fault, detail);

    [Theory]
    [InlineData("linear")]
    [InlineData("raking")]
    [InlineData("logit")]
    public void Bounded_weights_meet_the_totals_within_the_bounds(string function)
    {
        var step =
            $"{{type: calibrate, function: {function}, bounds: [0.6, 1.7], totals: {{{Types}, api99: 3914069}}}}";
        Run(Schools, $"variables: api99, statistics: total, weighting: {step}").Succeeds();
        Close(3914069, _scratch.Csv("estimates.csv")[0].Number("estimate"), 1e-9);
        Assert.All(_scratch.Csv("weights.csv"), row =>
            Assert.InRange(row.Number("final_weight") / row.Number("design_weight"), 0.6 - 1e-12, 1.7 + 1e-12)
        );
    }

    [Fact]
    public void Trimming_keeps_the_sum_and_the_variance_of_the_heavy_units_and_says_what_it_undoes()
    {
        var steps =
            $"variables: api.stu, statistics: total, weighting: [{{type: rake, totals: {{{Types}}}}}, {{type: trim, upper: 45}}]";
        Run(Schools, steps).Ends(0, "a later step undoes 'rake'", "stype 'H'");
        var weights = _scratch.Csv("weights.csv");
        Assert.Equal(["unit", "design_weight", "rake", "trim", "final_weight"], weights[0].Cells.Keys);
        Close([45, 6194], [weights.Max(row => row.Number("trim")), weights.Sum(row => row.Number("final_weight"))]);

        // The two differ by at most what dropping one high school adds: 1/13 among 14, and 1/139 among ten copies of each.
        var lines = File.ReadAllLines(_scratch.PathOf("apiclus1.csv"));
        _scratch.Write(
            "tenfold.csv",
            string.Join('\n', [lines[0], .. Enumerable.Repeat(lines[1..], 10).SelectMany(copy => copy)])
        );
        const string Units = "path: tenfold.csv, weight: pw";
        steps = steps.Replace("upper: 45", "upper: 4.5", StringComparison.Ordinal);
        Close(Error(Units, steps), Error(Units, $"{steps}, variance: jackknife"), 1 / 139.0);
    }

    [Fact]
    public void A_total_that_calibration_fixes_has_no_error_under_replicates()
    {
        var keys =
            "variables: api99, statistics: total, variance: bootstrap, weighting: {type: calibrate, function: raking, totals: {api99: 3914069}}";
        Assert.Equal(0, Error(Schools, keys));
    }

    // For a total, half samples of pairs and the jackknife are exactly the linearised variance.
    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(14)]
    [InlineData(25)]
    [InlineData(37)]
    public void Replicates_of_a_total_give_its_closed_form(int strata)
    {
        var random = new RandomSource(strata);
        var values = Enumerable.Range(0, 2 * strata).Select(_ => random.Next(100)).ToList();
        _scratch.Write("pairs.csv", "h,y\n" + string.Concat(values.Select((value, row) => $"{row / 2},{value}\n")));
        var expected = Math.Sqrt(values.Chunk(2).Sum(pair => 0.8 * 25 * Math.Pow(pair[0] - pair[1], 2)));
        double Of(string variance) =>
            Error(
                "path: pairs.csv, strata: h, population: 10",
                $"variables: y, statistics: total, variance: {variance}"
            );
        Assert.All(new[] { "stratified", "jackknife", "brr", "{type: brr, fay: 0.5}" }, variance =>
            Close(expected, Of(variance))
        );

        // 4,000 replicates leave a standard error about 1.1% off.
        Close(expected, Of("{type: bootstrap, replicates: 4000}"), 0.045);
    }

    [Fact]
    public void Exported_replicates_read_back_as_supplied_ones_give_the_same_errors_on_any_number_of_threads()
    {
        var keys =
            $"variables: api00, by: stype, statistics: [mean, median], weighting: {{type: rake, totals: {{{Types}}}}}";
        const string Bootstrap = "variance: {type: bootstrap, replicates: 50}, export: [r, stata, sas]";
        Run(Schools, $"{keys}, {Bootstrap}", "--threads", "1").Succeeds();
        var (alone, expected) = (_scratch.Text("estimates.csv"), _scratch.Csv("estimates.csv"));
        Run(Schools, $"{keys}, {Bootstrap}", "--threads", "3").Succeeds();
        Assert.Equal(alone, _scratch.Text("estimates.csv"));
        Assert.Contains("jkrweight(rep_1-rep_50", _scratch.Text("replicates.do"));
        Assert.Contains("repweights rep_1-rep_50 / df=14", _scratch.Text("replicates.sas"));

        _scratch.Write("public.csv", _scratch.Text("replicates.csv"));
        const string Supplied =
            "path: public.csv, weight: final_weight, replicates: {columns: 'rep*', scale: 0.02, degrees-of-freedom: 14";
        Run(Supplied + "}", "variables: api00, by: stype, statistics: [mean, median]").Succeeds();
        double[] Errors(List<CsvRow> rows) =>
            [
                .. rows.Where(row => row["statistic"] == "mean" || row["domain"] == "")
                    .Select(row => row.Number("standard_error")),
            ];
        Close(Errors(expected), Errors(_scratch.Csv("estimates.csv")));
        Run(Supplied + ", multipliers: true}", "variables: api00").IsRefused("leave out `multipliers`");
    }

    [Fact]
    public void Coordinates_give_the_local_mean_variance_of_the_design_that_drew_the_sample()
    {
        _scratch
            .Run("run", $"seed: 1\n{Studies.Meuse}\ndraw: {{n: 30, design: scps}}\nestimate: {{variables: zinc}}")
            .Succeeds();
        var expected = _scratch.Csv("estimates.csv")[0].Number("standard_error");
        _scratch.Write("theirs.csv", _scratch.Text("sample.csv"));
        Directory.Delete(_scratch.Out, recursive: true);
        Close(
            expected,
            Error(
                "path: theirs.csv, weight: weight, population: inclusion_probability, coordinates: [x, y]",
                "variables: zinc"
            )
        );
    }

    [Fact]
    public void A_quantile_of_tied_values_has_an_interval_that_reaches_below_them()
    {
        // The value 2 has 48% of the units at or below it, so it may well be the median.
        var sizes = Enumerable.Repeat(2, 48).Concat(Enumerable.Repeat(3, 40)).Concat(Enumerable.Repeat(4, 12));
        _scratch.Write("sizes.csv", "w,size\n" + string.Concat(sizes.Select(size => $"50,{size}\n")));
        Run("path: sizes.csv, weight: w", "variables: size, statistics: median").Succeeds();
        Assert.Equal([3, 2, 3], new[] { "estimate", "lower", "upper" }.Select(_scratch.Csv("estimates.csv")[0].Number));
    }

    [Theory]
    [InlineData("weight: api.stu, population: enroll", "", "apiclus1.csv:3", "the same for all the rows")]
    [InlineData("weight: pw, population: 100", "", "a population of 100", "183 units")]
    [InlineData("weight: pw, strata: [stype, cnum]", "", "study.yaml:1", "strata: [[stype, cnum]]")]
    [InlineData("clusters: dnum", "", "needs `weight`", "")]
    [InlineData("weight: pww", "", "the survey has no column 'pww'", "Did you mean 'pw'?")]
    [InlineData("weight: pw", ", estimator: hajek", "needs a frame", "weighted mean")]
    [InlineData("weight: pw", ", export: r", "has none", "jackknife")]
    [InlineData("weight: pw", ", by: stype, differences: [[E, X]]", "the domain 'X'", "")]
    [InlineData("weight: pw", "}\ndraw: {n: 3, design: srs", "`draw` goes with a frame", "")]
    public void A_mistake_is_named_with_its_cure(string design, string keys, string fault, string detail) =>
        Run($"path: apiclus1.csv, {design}", $"variables: api00{keys}").IsRefused(fault, detail);

    [Fact]
    public void The_tutorials_config_prints_what_it_shows()
    {
        var config = Repository.Config("schools.yaml");
        Assert.EndsWith(
            Markdown.Blocks("survey-tutorial.md", "yaml")[^1],
            File.ReadAllText(config),
            StringComparison.Ordinal
        );
        var printed = Scratch.Command("run", config, "--out", _scratch.Out).Succeeds().Output;
        Assert.All(Markdown.Blocks("survey-tutorial.md", "text").SelectMany(block => block.Trim().Split('\n')), line =>
            Assert.Contains(line, printed)
        );
    }

    private double Error(string survey, string keys)
    {
        Run(survey, keys).Succeeds();
        return _scratch.Csv("estimates.csv")[0].Number("standard_error");
    }

    private Outcome Run(string survey, string keys, params string[] args) =>
        _scratch.Run("run", $"survey: {{{survey}}}\nestimate: {{{keys}}}", args);
}
