namespace Sampling.Tests.Engine.Tasks;

/// <summary>Studies whose default answers could mislead. Unless a test says otherwise, its figures are R survey's.</summary>
public sealed class DefaultAnswerTests : IDisposable
{
    private const string FormerRules =
        "estimate.rules={mean: over-n, binary: number, domains: whole-design, zero-width: allow, impossible-sample: allow}";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_mean_of_a_cluster_sample_is_the_weighted_mean_and_a_rule_brings_back_the_total_over_N()
    {
        Run("mean-outside-data").Succeeds();
        Close(104.63, Row("inc", "mean").Number("estimate"), absolute: 0.005);
        Close(2.478, Row("inc", "mean").Number("standard_error"), absolute: 0.0005);
        Close(17_020, Row("inc", "total").Number("estimate"), absolute: 0.5);

        Run("mean-outside-data", FormerRules).Succeeds();
        Close(17_020 / 243.0, Row("inc", "mean").Number("estimate"), absolute: 0.005);
    }

    [Fact]
    public void A_named_estimator_keeps_its_mean_with_a_caution_where_that_is_far_from_the_weighted_one()
    {
        Run("mean-outside-data", "estimate.estimator=horvitz-thompson").Succeeds();
        Close(17_020 / 243.0, Row("inc", "mean").Number("estimate"), absolute: 0.005);
        Assert.Contains("far from the weighted mean, 104.6", Row("inc", "mean")["caution"], StringComparison.Ordinal);
    }

    [Fact]
    public void A_column_of_0_and_1_is_a_proportion_and_counts_stay_within_the_frame()
    {
        Run("binary-0-1").Succeeds();
        Close(0.0014, Row("rare", "mean").Number("lower"), absolute: 5e-5);
        Close(0.0687, Row("rare", "mean").Number("upper"), absolute: 5e-5);
        Assert.InRange(Row("rt=n", "total").Number("upper"), 6100, 6157);
    }

    [Fact]
    public void No_errors_in_sixty_give_the_hypergeometric_bound()
    {
        // With 22 bad items in 400, a sample of 60 has none in 2.5% of draws; with 23, in fewer.
        Run("zero-errors-interval").Succeeds();
        Close([0, 22], Bounds("err", "total"));
        Close([0, 22 / 400.0], Bounds("err", "mean"));
        Close([378, 400], Bounds("ok=yes", "total"));
    }

    [Theory]
    [InlineData("E", 81.79, 120.07)]
    [InlineData("N", 100.79, 109.08)]
    [InlineData("S", 72.87, 123.63)]
    public void A_domain_has_its_own_degrees_of_freedom(string region, double lower, double upper)
    {
        Run("domain-degrees-of-freedom").Succeeds();
        Close([lower, upper], Bounds("inc", "mean", region), relative: 1e-4);
        Assert.Contains("only 3", Row("inc", "mean", region)["caution"], StringComparison.Ordinal);
    }

    [Fact]
    public void A_domain_in_one_cluster_gets_no_interval_and_says_so()
    {
        Run("domain-one-cluster-zero-width").Ends(0, "caution on 'inc' in 'E'");
        var row = Row("inc", "mean", "E");
        Close(109.67, row.Number("estimate"), absolute: 0.005);
        Assert.Equal(["", ""], [row["lower"], row["upper"]]);
        Assert.Contains("the standard error means nothing", row["caution"], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("average")]
    [InlineData("centre")]
    [InlineData("refuse")]
    public void A_lonely_stratum_touches_only_the_domains_that_reach_into_it(string remedy)
    {
        Run("lonely-stratum-in-domains", $"estimate.variance.lonely={remedy}").Succeeds();
        Close(7.071, Row("y", "total", "a").Number("standard_error"), absolute: 0.0005);
        Close(6.360, Row("y", "total", "b").Number("standard_error"), absolute: 0.0005);
        Assert.Equal("", Row("y", "total", "c")["lower"]);
    }

    [Fact]
    public void Empty_and_NA_are_one_missing_domain()
    {
        Run("na-in-domain").Ends(0, "has no label for 2");
        Close(245, Row("y", "total", "(empty)").Number("estimate"));
        Assert.DoesNotContain(_scratch.Csv("estimates.csv"), row => row["domain"] == "NA");
    }

    [Theory]
    [InlineData("skew-no-warning", "H00PTOT", "far more extreme in 'POPTOT'")]
    [InlineData("certainty-nonresponse", "y", "certainty units, such as '261'")]
    [InlineData("greg-negative-proportion", "sz=a", "weight is negative")]
    public void A_caution_is_in_the_row_the_console_and_the_headline(string study, string variable, string phrase)
    {
        var outcome = Run(study).Succeeds();
        Assert.Contains(phrase, Row(variable, "mean")["caution"], StringComparison.Ordinal);
        Assert.Contains(phrase, outcome.Error, StringComparison.Ordinal);

        var page = System.Net.WebUtility.HtmlDecode(_scratch.Text("report.html"));
        Assert.Contains(phrase, page[..page.IndexOf("<table", StringComparison.Ordinal)], StringComparison.Ordinal);
    }

    [Fact]
    public void Units_that_could_never_be_drawn_are_a_caution()
    {
        _scratch.Write(
            "frame.csv",
            "p,v\n" + string.Concat(Enumerable.Range(0, 40).Select(i => $"{(i < 4 ? 0 : 0.5)},{i % 7}\n"))
        );
        _scratch
            .Run(
                "run",
                "seed: 1\nframe: frame.csv\ndraw: {design: {type: sampford, probabilities: {type: column, name: p}}}\nestimate: {variables: [v]}"
            )
            .Succeeds();
        Assert.Contains("never draw 4", Row("v", "total")["caution"], StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_that_predicts_beyond_its_sample_is_a_caution()
    {
        _scratch.Write(
            "frame.csv",
            "id,size,v\n" + string.Concat(Enumerable.Range(1, 60).Select(i => $"{i},{i * i},{(2 * i * i) + (i % 5)}\n"))
        );
        _scratch.Write("ids.csv", "id\n" + string.Join('\n', Enumerable.Range(1, 12)));
        _scratch
            .Run(
                "estimate",
                "frame: {path: frame.csv, id: id}\nmodel: {mean: [size]}\ndraw: {n: 12, design: equally-spaced}\nestimate: {variables: [v], sample: ids.csv}"
            )
            .Succeeds();
        Assert.Contains("outside the sample's range of 'size'", Row("v", "total")["caution"], StringComparison.Ordinal);
    }

    [Fact]
    public void A_cube_sample_gets_the_variance_of_its_residuals()
    {
        // The formula of Deville and Tillé (2005) gives 11,648 here without their correction for the fitted terms.
        Run("cube-variance").Succeeds();
        Close(11_648, Row("api00", "total").Number("standard_error"), relative: 0.02);

        Run("cube-variance", "draw.design.credit-balance=false").Succeeds();
        Close(57_740, Row("api00", "total").Number("standard_error"), absolute: 0.5);
    }

    [Fact]
    public void A_sample_of_a_size_that_the_design_never_draws_is_refused_unless_a_rule_allows_it()
    {
        Run("foreign-sample-size-unchecked").IsRefused("cannot have drawn this sample", "10 units");
        Run("foreign-sample-size-unchecked", FormerRules).Succeeds();
    }

    [Theory]
    [InlineData("n: 4, design: linear-systematic", "1 2 3 4", "none of the design's samples")]
    [InlineData(
        "n: 4, design: {type: pareto, probabilities: {type: pps, size: size}}",
        "1 2 3 4",
        "lacks the unit '40'"
    )]
    [InlineData("n: 4, design: {type: stratified, by: half}", "1 2 3 30", "3 units where the design draws 2")]
    [InlineData("n: 38, design: poisson", "1", "draws about 38")]
    public void Other_samples_that_the_design_cannot_give_are_refused(string draw, string ids, string reason)
    {
        var units = Enumerable.Range(1, 40).Select(i => $"{i},{(i == 40 ? 1000 : 1)},{(i - 1) / 20},{i % 7}\n");
        _scratch.Write("frame.csv", "id,size,half,v\n" + string.Concat(units));
        _scratch.Write("ids.csv", "id\n" + ids.Replace(' ', '\n'));
        _scratch
            .Run(
                "estimate",
                $"frame: {{path: frame.csv, id: id}}\ndraw: {{{draw}}}\nestimate: {{variables: [v], sample: ids.csv}}"
            )
            .IsRefused("cannot have drawn this sample", reason);
    }

    [Fact]
    public void A_run_with_a_named_sample_draws_no_other_and_gives_its_balance()
    {
        var outcome = Run("sample-drawn-elsewhere-balance").Ends(0, "Spatial balance (Voronoi): 0.578");
        Assert.DoesNotContain("Drew", outcome.Output, StringComparison.Ordinal);
        Assert.False(File.Exists(Path.Combine(_scratch.Out, "sample.csv")));
        Scratch.Command("verify", _scratch.Out).Succeeds();
    }

    [Fact]
    public void The_id_systematic_is_the_plain_design()
    {
        Run("systematic-name-hint").Succeeds();
        var sample = _scratch.Text("sample.csv");
        Run("systematic-name-hint", "draw.design.within=fractional-interval").Succeeds();
        Assert.Equal(sample, _scratch.Text("sample.csv"));
    }

    [Theory]
    [InlineData("mu284.csv", "P75", "RMT85", 40)]
    [InlineData("mu284.csv", "P75", "S82", 40)]
    [InlineData("swiss.csv", "POPTOT", "H00PTOT", 100)]
    [InlineData("swiss.csv", "POPTOT", "HApoly", 100)]
    public void Under_pps_the_default_mean_is_near_the_better_of_the_two_plain_ones(
        string file,
        string size,
        string variable,
        int n
    )
    {
        // The three estimators see the same 1,000 samples, so their ratios have a Monte Carlo error of about 3%.
        _scratch.CopyData(file);
        var design = $"{{type: pareto, probabilities: {{type: pps, size: {size}}}}}";
        _scratch
            .Run(
                "compare",
                $$"""
                seed: 1
                frame: {{file}}
                compare:
                  n: {{n}}
                  variable: {{variable}}
                  statistic: mean
                  replicates: 1000
                  coverage: false
                  strategies:
                    - {name: default, design: {{design}}}
                    - {name: over N, design: {{design}}, estimator: horvitz-thompson}
                    - {name: weighted, design: {{design}}, estimator: hajek}
                """
            )
            .Succeeds();
        var errors = _scratch.Csv("comparison.csv").ConvertAll(row => Math.Sqrt(row.Number("mse")));
        Assert.InRange(errors[0] / Math.Min(errors[1], errors[2]), 0, 1.25);
    }

    [Fact]
    public void A_comparison_of_a_label_judges_its_proportion_within_a_domain()
    {
        // Of the 10 units in the north, 3 are bad.
        _scratch.Write(
            "frame.csv",
            "side,state\n"
                + string.Concat(
                    Enumerable.Range(0, 20).Select(i => $"{(i < 10 ? "north" : "south")},{(i < 3 ? "bad" : "good")}\n")
                )
        );
        const string config =
            "seed: 1\nframe: frame.csv\ncompare: {n: 10, label: {state: bad}, statistic: mean, domain: {side: north}, method: simulate, replicates: 4000, strategies: [{design: {type: stratified, by: side}}]}";
        _scratch.Run("compare", config).Succeeds();

        // Five of ten without replacement: p(1 − p)/5 × 5/9.
        var row = _scratch.Csv("comparison.csv").Single();
        Close(0.21 / 9, row.Number("mse"), absolute: 4 * row.Number("mse_se"));
        _scratch
            .Run("compare", config, "--set", "compare.label={state: Bad}")
            .IsRefused("no unit of the frame has these labels");
    }

    private Outcome Run(string study, params string[] settings)
    {
        var config = Path.Combine(Repository.Root, "tests", "cases", "defaults", study, "study.yaml");
        return Scratch.Command([
            "run",
            config,
            "--out",
            _scratch.Out,
            "--force",
            .. settings.SelectMany(setting => new[] { "--set", setting }),
        ]);
    }

    private CsvRow Row(string variable, string statistic, string domain = "") =>
        _scratch
            .Csv("estimates.csv")
            .Single(row => (row["variable"], row["statistic"], row["domain"]) == (variable, statistic, domain));

    private double[] Bounds(string variable, string statistic, string domain = "")
    {
        var row = Row(variable, statistic, domain);
        return [row.Number("lower"), row.Number("upper")];
    }
}
