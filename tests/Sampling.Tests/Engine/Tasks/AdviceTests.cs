using System.Globalization;
using System.Text.RegularExpressions;
using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Analysis.Advising.Racing;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Runs;

namespace Sampling.Tests.Engine.Tasks;

public sealed class AdviceTests : IDisposable
{
    private const string Meuse = "seed: 42\nframe: {path: meuse.csv, id: site, coordinates: [x, y]}\n";
    private readonly Scratch _scratch = new();

    public AdviceTests() => _scratch.CopyData("meuse.csv");

    public void Dispose() => _scratch.Dispose();

    private Outcome Advise(string config, params string[] args) =>
        Scratch.Command(
            Bundled.Registry,
            ["run", _scratch.Write("study.yaml", config), "--out", _scratch.Out, .. args]
        );

    private CsvRow Recommended() =>
        _scratch.Csv("advice.csv").Single(row => row["note"].StartsWith("recommended", StringComparison.Ordinal));

    private string RecommendedKey(string key) =>
        Regex
            .Match(_scratch.Text("recommended.yaml"), $"^(?:# )?  {key}: (.*)$", RegexOptions.Multiline)
            .Groups[1]
            .Value;

    public static TheoryData<string, int, double> NaidoosLeastErrors()
    {
        var cases = new TheoryData<string, int, double>();
        foreach (
            var cell in File.ReadLines(Repository.ReferencePath("systematic-mse.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .GroupBy(cells => (cells[0], cells[2]))
        )
        {
            cases.Add(
                cell.Key.Item1,
                int.Parse(cell.Key.Item2, CultureInfo.InvariantCulture),
                cell.Min(cells => double.Parse(cells[3], CultureInfo.InvariantCulture))
            );
        }

        return cases;
    }

    // Only the strategies of the tables, and those like them, are let in: no purposive search, and no help from the
    // columns of the mean.
    [Theory]
    [MemberData(nameof(NaidoosLeastErrors))]
    public void On_Naidoos_populations_the_advice_is_the_best_in_the_tables_or_better(
        string population,
        int n,
        double least
    )
    {
        var config = Directory
            .GetFiles(
                Repository.Config("naidoo"),
                population == "P4" ? $"p4-strata-{n}.yaml" : $"{population.ToLowerInvariant()}-*.yaml"
            )
            .Single();
        var advise =
            $"advise={{n: {n}, auxiliary: [], replicates: 200, exclude: [optimal, mukerjee-sengupta, chao-1, chao-2]}}";
        Scratch.Command(Bundled.Registry, "advise", config, "--out", _scratch.Out, "--set", advise).Succeeds();
        var best = _scratch.Csv("advice.csv")[0];
        var others = File.ReadLines(Repository.ReferencePath("systematic-mse.csv"))
            .Select(line => line.Split(','))
            .Where(cells => cells[0] == population && cells[2] == $"{n}" && cells[1] != "CESS");
        var choice = Recommended();

        Assert.Equal("1", best["rank"]);
        Assert.InRange(best.Number("mse") / (120 * 120), 0, least * (1 + 1e-8));
        Assert.InRange(
            (choice.Number("mse") - (3 * choice.Number("mse_se"))) / (120 * 120),
            0,
            others.Min(cells => double.Parse(cells[3], CultureInfo.InvariantCulture)) * 1.02
        );
    }

    [Fact]
    public void On_the_Meuse_sites_a_spread_design_is_chosen_and_another_seed_confirms_its_gain()
    {
        Advise($"{Meuse}advise: {{variable: zinc, variable-is: population, n: 30}}")
            .Ends(
                0,
                "it saves 2",
                "no unbiased variance estimate",
                "If the correlation is weaker",
                "If the correlation is stronger",
                "may be luck"
            );
        var choice = Recommended();
        var again = Studies.Rows(
            $"{Studies.Meuse}\ncompare: {{n: 30, variable: zinc, coverage: false, strategies: [srs, {{design: {RecommendedKey("design")}, estimator: {RecommendedKey("estimator")}}}]}}"
        );

        Assert.Equal("1", choice["rank"]);
        Assert.InRange(again[1].Number("spatial_balance"), 0, 0.6 * again[0].Number("spatial_balance"));
        Assert.InRange(choice.Number("relative_mse"), 0.2, 0.6);
        Assert.Equal(
            choice.Number("mse"),
            again[1].Number("mse"),
            (3 * double.Hypot(choice.Number("mse_se"), again[1].Number("mse_se"))) + 1
        );
        Scratch.Command("run", Path.Combine(_scratch.Out, "recommended.yaml")).Ends(0, "zinc");
    }

    [Fact]
    public void A_better_plugin_wins_with_its_variants_and_faulty_ones_stop_nothing()
    {
        _scratch.Install("Test.Better");
        _scratch.Install("Test.Faulty");
        Advise(
                $"{Meuse}advise: {{variable: zinc, variable-is: population, n: 30, replicates: 1000}}",
                "--plugins",
                _scratch.PathOf("plugins")
            )
            .Ends(
                0,
                "Use 'copper-blocks",
                "'off-the-frame' is left out, since plugin 'Test.Faulty'",
                "'throws-when-built' is left out"
            );
        var rows = _scratch.Csv("advice.csv");

        Assert.StartsWith("copper-blocks", rows[0]["strategy"], StringComparison.Ordinal);
        Assert.Contains(rows, row => row["strategy"] == "copper-blocks (largest-first true)" && row["rank"] != "");
    }

    [Fact]
    public void A_design_built_from_the_judged_column_is_named_as_flattered_and_not_recommended()
    {
        Advise($"{Meuse}advise: {{variable: zinc, variable-is: population, n: 20, auxiliary: [ZINC], replicates: 200}}")
            .Ends(0, "built from zinc, the very column that it is judged on");
        var flattered = _scratch.Csv("advice.csv").Single(row => row["strategy"] == "sampford (pps on ZINC)");

        Assert.Equal(("", 0), (flattered["rank"], flattered.Number("mse")));
        Assert.DoesNotContain("ZINC", Recommended()["strategy"], StringComparison.Ordinal);
    }

    // Three of the 284 municipalities hold a fifth of the revenue, so most small samples fall far short of the total.
    [Fact]
    public void On_a_skewed_population_noisy_errors_win_nothing_and_poor_intervals_are_marked()
    {
        _scratch.CopyData("mu284.csv");
        Advise(
                "seed: 1\nframe: mu284.csv\nadvise: {variable: RMT85, variable-is: population, n: 15, auxiliary: [P75], replicates: 100}"
            )
            .Ends(0, "poor intervals");
        var simple = _scratch.Csv("advice.csv").Single(row => row["strategy"] == "srs");

        Assert.InRange(Recommended().Number("relative_mse"), 0, 0.02);
        Assert.InRange(simple.Number("coverage"), 0, 0.88);
        Assert.Contains("poor intervals", simple["note"], StringComparison.Ordinal);
    }

    [Fact]
    public void A_frame_sorted_by_the_judged_column_gets_a_warning() =>
        Advise(
                "seed: 1\nframe: {path: meuse.csv, sort: [zinc]}\nadvise: {variable: zinc, variable-is: population, n: 20, replicates: 100}"
            )
            .Ends(0, "ordered or placed by zinc");

    // The error of the mean is at least that of the noise, 100 (1/n − 1/120), which falls under (0.007 × 605)² at n =
    // 6. Balanced sampling removes the trend at n = 8 at the latest.
    [Fact]
    public void The_size_for_a_precision_is_the_least_at_which_any_strategy_reaches_it()
    {
        const string Study = "seed: 1\nframe: {units: 120}\nmodel: {mean: {position: 10}, variance: 100}\n",
            Rest = "replicates: 200, exclude: [optimal, mukerjee-sengupta, chao-1, chao-2]";
        var target = Math.Pow(0.007 * 605 * 120, 2);
        Advise($"{Study}advise: {{cv: 0.007, {Rest}}}").Ends(0, "the least size found");
        var (choice, n) = (Recommended(), int.Parse(RecommendedKey("n"), CultureInfo.InvariantCulture));

        Assert.InRange(choice.Number("mse"), 0, target);
        Assert.InRange(n, 6, 8);
        Assert.All(Enumerable.Range(2, n - 2), smaller =>
        {
            Advise($"{Study}advise: {{n: {smaller}, {Rest}}}").Succeeds();
            Assert.True(Recommended().Number("mse") > target);
        });
    }

    // A wave of period 6 leaves systematic samples free of it at some sizes only, so the error at n + 1 is often above
    // that at n.
    [Fact]
    public void A_size_that_suits_a_systematic_design_is_found_below_sizes_that_miss_the_precision()
    {
        _scratch.Write(
            "wave.csv",
            "wave\n" + string.Join('\n', Enumerable.Range(0, 210).Select(unit => new[] { 0, 9, 1, 7, 3, 10 }[unit % 6]))
        );
        var study =
            "seed: 1\nframe: {path: wave.csv}\nmodel: {mean: {wave: 1}, variance: 0.0001}\nadvise: {cv: 0.01, auxiliary: [], replicates: 200, exclude: [optimal, mukerjee-sengupta, chao-1, chao-2]}";
        Advise(study).Succeeds();
        var n = int.Parse(RecommendedKey("n"), CultureInfo.InvariantCulture);
        Advise(study.Replace("cv: 0.01", "n: 7", StringComparison.Ordinal)).Succeeds();

        Assert.InRange(n, 2, 6);
        Assert.True(Recommended().Number("mse") > Math.Pow(0.01 * 5 * 210, 2));
    }

    [Fact]
    public void The_units_saved_are_those_that_simple_random_sampling_would_need()
    {
        var rows = Studies.Rows(
            $"{Studies.Meuse}\ncompare: {{n: [20, 57], variable: zinc, coverage: false, strategies: [srs]}}"
        );
        Assert.Equal(57, SizeSearch.SimpleSize(rows[1].Number("mse") / rows[0].Number("mse"), 20, 155), 1e-8);
    }

    [Fact]
    public void Without_any_pattern_simple_random_sampling_is_chosen_and_the_rest_are_ties() =>
        Advise("seed: 1\nframe: {units: 40}\nmodel: {variance: 4}\nadvise: {n: 8}")
            .Ends(0, "Use 'srs' with n = 8", "'srs' ties with", "has an unbiased variance estimate");

    [Fact]
    public void A_model_fitted_in_the_same_run_gives_a_purposive_choice_and_both_configs_run_and_verify()
    {
        Advise(
                $"{Meuse}model: {{mean: [intercept, dist]}}\nfit: {{variable: zinc, candidates: [exponential]}}\nadvise: {{n: 12, replicates: 400, strata: [soil]}}",
                "--threads",
                "2"
            )
            .Ends(
                0,
                "best purposive design under the model is 'optimal",
                "weaker (exponential, range:",
                "stronger (exponential, range:"
            );

        Assert.Contains(_scratch.Csv("advice.csv"), row =>
            row["strategy"] == "stratified (by soil, within scps)" && row["rank"] != ""
        );
        Scratch.Command("verify", _scratch.Out, "--threads", "1").Succeeds();
        Scratch.Command("run", Path.Combine(_scratch.Out, "recommended.yaml")).Ends(0, "sample.csv");
        Scratch.Command("run", Path.Combine(_scratch.Out, "recommended-purposive.yaml")).Ends(0, "sample.csv");
    }

    [Fact]
    public void Beside_a_known_column_purposive_designs_are_judged_under_the_model_alone()
    {
        Advise(
                $"{Meuse}model: {{correlation: {{type: exponential, range: 300}}}}\nadvise: {{variable: zinc, variable-is: population, n: 12, replicates: 200, strategies: [{{name: mine, design: {{type: scps, order: random}}}}]}}"
            )
            .Ends(0, "best purposive");
        var rows = _scratch.Csv("advice.csv");

        Assert.StartsWith(
            "judged under the model",
            rows.Single(row => row["strategy"] == "optimal (estimator blup)")["note"],
            StringComparison.Ordinal
        );
        Assert.NotEqual("", rows.Single(row => row["strategy"] == "mine")["rank"]);
    }

    // Every k-th unit has k samples, and so k − 1 = 4 degrees of freedom. The 0.5% point of χ² on 3 is 0.0717, and on 5
    // it is 0.412.
    [Theory]
    [InlineData("linear-systematic", 5 / 0.412, 3 / 0.0717)]
    [InlineData("srs", 1, 1)]
    [InlineData("one-per-block", 1, 1)]
    public void Luck_is_allowed_for_by_the_degrees_of_freedom_of_a_design(string design, double least, double most)
    {
        var prepared = new PreparedDesign(
            Bundled.Registry.Builder.Configure<IDesign>(design),
            new(new FrameBuilder(150).Build(), 30)
        );
        var samples = prepared.Draw(1, "advise-luck", 0, SelectionBias.Samples).ToList();
        Assert.InRange(SelectionBias.Allowance(samples, prepared.Sampler.ExpectedCounts().Value), least, most);
    }

    [Theory]
    [InlineData("advise: {variable: zinc}", "either `n`")]
    [InlineData("advise: {variable: zinc, n: 10, cv: 0.1}", "either `n`")]
    [InlineData("advise: {n: 10}", "nothing to judge")]
    [InlineData("advise: {variable: zinc, n: 156}", "more than the 155 units")]
    [InlineData("advise: {variable: zync, n: 10}", "Did you mean 'zinc'?")]
    [InlineData("advise: {variable: om, n: 10}", "has no value in column 'om'")]
    [InlineData("advise: {variable: zinc, n: 10, exclude: [scsp]}", "Did you mean 'scps'?")]
    [InlineData("model: {correlation: {type: ar1, phi: 0.5}}\nadvise: {cv: 0.1}", "`cv` needs the size of the total")]
    [InlineData("advise: {variable: zinc, targets: [lead], n: 10}", "either `variable` or `targets`")]
    [InlineData("advise: {targets: [{variable: zinc, cv: 0.1}, lead]}", "the target 'lead' needs a `cv`")]
    [InlineData("advise: {variable: zinc, n: 10, closeness: 1}", "`closeness`")]
    [InlineData("advise: {variable: zinc, n: 10, closeness: 0.8, variable-is: population}", "describe a proxy")]
    [InlineData("advise: {variable: lead, n: 10, closeness: 0.8, pilot: zinc}", "not both")]
    [InlineData("advise: {variable: lead, n: 10, pilot: zync}", "Did you mean 'zinc'?")]
    [InlineData("advise: {variable: lead, n: 10, auxiliary: [om]}", "has no value in column 'om'")]
    public void A_question_that_cannot_be_answered_is_refused(string section, string cause) =>
        Advise(Meuse + section).IsRefused(cause);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(9, 9)]
    public void The_smallest_frames_and_a_census_get_advice(int units, int n) =>
        Advise($"seed: 1\nframe: {{units: {units}}}\nadvise: {{variable: unit, n: {n}, replicates: 50}}")
            .Ends(0, $"with n = {n}");
}
