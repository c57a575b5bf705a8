using System.Text.RegularExpressions;
using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Analysis.Advising.Criteria;
using Sampling.Engine.Analysis.Advising.Racing;

namespace Sampling.Tests.Engine.Tasks;

public sealed class ProxyAdviceTests : IDisposable
{
    private const string Meuse = "seed: 1\nframe: {path: meuse.csv, id: site, coordinates: [x, y]}\n";

    // A small field, for tests that are not about which design wins.
    private const string Quick =
        "replicates: 24, exclude: [lcps, lpm1, scps, grts, local-cube, cube, sampford, brewer, chromy, pareto, conditional-poisson, sequential-poisson]";

    private readonly Scratch _scratch = new();

    public ProxyAdviceTests() => _scratch.CopyData("meuse.csv");

    public void Dispose() => _scratch.Dispose();

    private Outcome Advise(string config, params string[] args) => _scratch.Run("advise", config, ["--force", .. args]);

    private string Recommended(string key) =>
        Regex.Match(_scratch.Text("recommended.yaml"), $"^  {key}: (.*)$", RegexOptions.Multiline).Groups[1].Value;

    private CsvRow OnRealVariable(Frame frame, string variable, int replicates = 2000)
    {
        var strategy = $"{{design: {Recommended("design")}, estimator: {Recommended("estimator")}}}";
        var settings = $"n: {Recommended("n")}, variable: {variable}, coverage: false, replicates: {replicates}";
        return Studies.Rows($"compare: {{{settings}, strategies: [srs, {strategy}]}}", frame)[1];
    }

    private Frame Written(int units, string header, Func<int, FormattableString> row) =>
        Bundled.Frame(
            _scratch.Write(
                "made.csv",
                string.Join(
                    '\n',
                    Enumerable.Range(0, units).Select(row).Select(FormattableString.Invariant).Prepend(header)
                )
            )
        );

    // The errors of the best textbook strategies are those of tests/reference/advice.json.
    [Theory]
    [InlineData("meuse.csv", "coordinates: [x, y]", "lead", "zinc", 30, 0.0327)]
    [InlineData("mu284.csv", "", "P75", "P85", 40, 0.00181)]
    public void The_advice_from_a_proxy_is_near_the_best_textbook_strategy_on_the_real_variable(
        string file,
        string keys,
        string proxy,
        string variable,
        int n,
        double best
    )
    {
        _scratch.CopyData(file);
        Advise($"seed: 1\nframe: {{path: {file}, {keys}}}\nadvise: {{variable: {proxy}, n: {n}, replicates: 96}}")
            .Ends(0, $"It wins because it favours units with a large {proxy}", "which is a guess");
        var rows = _scratch.Csv("advice.csv");

        Assert.InRange(OnRealVariable(Bundled.Frame(file, keys), variable).Number("relative_mse"), 0, 1.5 * best);
        Assert.Equal("1", rows.Single(row => row["note"].StartsWith("recommended", StringComparison.Ordinal))["rank"]);
        Assert.All(rows.Take(5), row =>
            Assert.True(
                row.Number("coverage") >= 0.88 || row["note"].Contains("poor intervals", StringComparison.Ordinal)
            )
        );
        Assert.Contains("silent_miss", rows[0].Cells.Keys);
    }

    // Twenty thousand populations give a mean squared error to within about 1%.
    [Fact]
    public void The_anticipated_error_is_the_mean_over_populations_drawn_from_each_departure()
    {
        var frame = Bundled
            .Frame("meuse.csv", "coordinates: [x, y]")
            .Subset([.. Enumerable.Range(0, 40).Select(step => 3 * step)]);
        var target = new AdviceTarget("lead", new(frame.Numbers("lead"), 0.8), null, ["ffreq"]);
        var request = new AdviceRequest(frame, Bundled.Registry.Builder, 1)
        {
            Targets = [target],
            Auxiliary = ["dist"],
            BindCorrelation = null,
        };
        var variable = new AnticipatedVariable(frame, target, request);
        int[] units = [0, 3, 3, 9, 17, 22, 30, 38];
        double[] weights = [4, 2, 3.5, 6, 5, 7, 4, 8];
        var cases = variable.Cases([0.8]).Where((_, index) => index % 2 == 0).ToArray();
        var domains = variable.Domains.Labels.Count;
        var anticipated = new double[cases.Length * domains];
        variable.Errors(new(units, weights, 0), cases, anticipated, domains);

        Assert.All(cases.Index(), entry =>
        {
            var random = new RandomSource(entry.Index);
            double SquaredError()
            {
                var values = variable.Draw(entry.Item, random);
                double Inside(int unit) => variable.Domains.Of[unit] == 0 ? values[unit] : 0;
                return Math.Pow(
                    units.Zip(weights, (unit, weight) => weight * Inside(unit)).Sum()
                        - Enumerable.Range(0, frame.Count).Sum(Inside),
                    2
                );
            }

            Assert.Equal(
                1,
                Enumerable.Range(0, 20_000).Average(_ => SquaredError()) / anticipated[entry.Index * domains],
                0.04
            );
        });
    }

    [Fact]
    public void The_order_of_the_rows_changes_nothing_unless_it_is_said_to_be_meaningful()
    {
        string AdviceFor(Func<int, int> place, string keys = "")
        {
            Written(120, "x", unit => $"{10 + (place(unit) * 0.25)}");
            Advise($"seed: 1\nframe: made.csv\nadvise: {{variable: x, n: 20, {keys}{Quick}}}").Succeeds();
            return _scratch.Text("advice.csv");
        }

        var sorted = AdviceFor(unit => unit);

        Assert.Equal(sorted, AdviceFor(unit => unit * 49 % 120));
        Assert.NotEqual(sorted, AdviceFor(unit => unit, "order: meaningful, "));
    }

    [Theory]
    [InlineData("linear-systematic", true)]
    [InlineData("correlated-poisson", true)]
    [InlineData("srs", false)]
    public void A_design_that_follows_the_list_is_told_by_its_samples(string design, bool follows)
    {
        var sampler = Bundled.Sampler(design, new FrameBuilder(300).Build(), 30);
        Assert.Equal(
            follows,
            Doubts.FollowsTheList(
                sampler.ExpectedCounts().Value,
                [.. Enumerable.Range(0, 6).Select(seed => sampler.Draw(new(seed)))]
            )
        );
    }

    [Fact]
    public void A_figure_that_was_poorly_measured_ties_with_no_good_one()
    {
        Assert.False(new Measured(1.84, 1).TiesWith(new(0.029, 0.004), 0));
        Assert.False(new Measured(0.029, 0.02).TiesWith(new(0.029, 0.001), 0));
        Assert.True(new Measured(0.0295, 0.001).TiesWith(new(0.029, 0.001), 0));
    }

    // Half of the proxy is 0, or below it, while the variable is not.
    [Theory]
    [InlineData(0)]
    [InlineData(-5)]
    public void A_proxy_with_zeros_or_negative_values_leaves_no_unit_out(int low)
    {
        var random = new RandomSource(3);
        var frame = Written(300, "x,y", unit =>
        {
            var proxy = unit % 2 == 0 ? low * random.NextDouble() : 10 * Math.Exp(random.NextGaussian());
            return $"{proxy},{5 + proxy + ((2 + (0.2 * Math.Abs(proxy))) * random.NextGaussian())}";
        });
        Advise($"seed: 1\nframe: made.csv\nadvise: {{variable: x, n: 40, {Quick}}}").Succeeds();
        var regression = Studies.Rows(
            "compare: {n: 40, variable: y, coverage: false, replicates: 2000, strategies: [{design: srs, estimator: {type: greg, on: x}}]}",
            frame
        );

        Assert.InRange(OnRealVariable(frame, "y").Number("mse"), 0, regression[0].Number("mse"));
    }

    [Fact]
    public void A_pilot_gives_the_closeness_and_a_promise_that_the_real_variable_keeps()
    {
        var frame = Bundled.Frame("meuse.csv", "coordinates: [x, y]");
        var pilot = Enumerable.Range(0, 52).Select(step => $"{(3 * step) + 1},{frame.Numbers("zinc")[3 * step]}");
        _scratch.Write("pilot.csv", string.Join('\n', pilot.Prepend("site,measured")));
        Advise($"{Meuse}advise: {{variable: lead, cv: 0.04, pilot: {{variable: measured, data: pilot.csv}}, {Quick}}}")
            .Ends(0, "The pilot's 52 units suggest");
        var promises = _scratch.Csv("advice-precision.csv");

        // Lead and zinc have a correlation of 0.955, and zinc a total of 72,806.
        Assert.Equal(0.955, promises[0].Number("closeness"), 0.03);
        Assert.InRange(promises[0].Number("cv"), 0.035, 0.04);
        Assert.InRange(Math.Sqrt(OnRealVariable(frame, "zinc").Number("mse")) / 72_806, 0.025, 0.05);
        Assert.Equal(
            promises.OrderBy(row => row.Number("closeness")),
            promises.OrderByDescending(row => row.Number("cv"))
        );
    }

    [Fact]
    public void Several_targets_are_each_met_in_every_domain_and_non_response_takes_a_larger_sample()
    {
        double SizeAt(string rate)
        {
            const string Targets =
                "[{variable: lead, cv: 0.15, by: ffreq}, {variable: copper, cv: 0.06, closeness: 0.8}]";
            Advise($"seed: 1\nframe: meuse.csv\nadvise: {{targets: {Targets}, response-rate: {rate}, {Quick}}}")
                .Succeeds();
            var expected = _scratch.Csv("advice-precision.csv").FindAll(row => row["expected"] == "true");
            Assert.Equal(["1", "2", "3", ""], expected.Select(row => row["domain"]));
            Assert.InRange(expected.Max(row => row.Number("cv") / row.Number("target_cv")), 0.8, 1);
            return _scratch.Csv("advice.csv")[0].Number("n");
        }

        Assert.InRange(SizeAt("0.6") / SizeAt("1"), 1.4, 3);
    }

    [Fact]
    public void A_target_that_not_even_a_census_meets_is_named() =>
        Advise($"{Meuse}advise: {{variable: lead, cv: 0.005, response-rate: 0.5, {Quick}}}")
            .IsRefused("even n = 155 misses the precision asked for lead");

    // With constant noise in a closeness of 0.9, regression leaves 0.19 of the error of simple random sampling.
    [Fact]
    public void A_thinned_frame_gives_the_errors_of_the_whole()
    {
        var frame = Written(8000, "x", unit => $"{100 + (unit % 50)}");
        Advise($"seed: 1\nframe: made.csv\nadvise: {{variable: x, n: 80, thin-to: 1000, {Quick}}}")
            .Ends(0, "thinned to 1,000 units");
        var rows = _scratch.Csv("advice.csv");
        var exact = Studies.Rows("compare: {n: 80, variable: x, coverage: false, strategies: [srs]}", frame)[0];

        Assert.Equal(1, rows.Single(row => row["strategy"] == "srs").Number("mse") / exact.Number("mse"), 0.01);
        Assert.Equal(0.19, rows[0].Number("relative_mse"), 0.01);
    }

    [Fact]
    public void Advice_is_the_same_on_any_number_of_threads_and_its_config_runs()
    {
        Advise(
                $"{Meuse}advise: {{variable: lead, n: 24, auxiliary: [dist], strata: [soil], {Quick}}}",
                "--threads",
                "2"
            )
            .Succeeds();
        var tried = _scratch.Csv("advice.csv").Where(row => row["rank"] != "").Select(row => row["strategy"]).ToList();

        Assert.All(
            [
                "neyman on lead",
                "boundaries lead",
                "power 0.5",
                "euclidean on x + y + lead + dist",
                "ratio (on lead)",
                "categories soil",
            ],
            part => Assert.Contains(tried, name => name.Contains(part, StringComparison.Ordinal))
        );

        // A whole soil class is twice the sample that was asked for.
        Assert.DoesNotContain("cluster (by soil)", tried);
        Scratch.Command("verify", _scratch.Out, "--threads", "1").Ends(0, "the recorded advice.csv again");
        Scratch.Command("run", Path.Combine(_scratch.Out, "recommended.yaml")).Ends(0, "sample.csv");
    }
}
