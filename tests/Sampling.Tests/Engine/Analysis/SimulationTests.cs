using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Runs;

namespace Sampling.Tests.Engine.Analysis;

public class SimulationTests
{
    [Theory]
    [InlineData("variable: zinc")]
    [InlineData("statistic: mean")]
    public void A_simulated_error_agrees_with_the_exact_one(string truth)
    {
        List<CsvRow> Rows(string method) =>
            Studies.Rows(
                $$"""
                {{Studies.Meuse}}
                model: {mean: {intercept: 400, dist: -300}, variance: 9000, correlation: {type: exponential, range: 300} }
                compare: {n: 12, {{truth}}, method: {{method}}, replicates: 4000, coverage: false, balance: false, strategies: [srs, css, pss, {design: poisson, estimator: horvitz-thompson}]}
                """
            );

        Assert.All(Rows("exact").Zip(Rows("simulate")), pair =>
        {
            Assert.Equal(("exact", "simulated"), (pair.First["method"], pair.Second["method"]));
            Assert.Equal(pair.First.Number("mse"), pair.Second.Number("mse"), 4 * pair.Second.Number("mse_se"));
            Assert.Equal(0, pair.Second.Number("bias"), 4 * Math.Sqrt(pair.First.Number("mse") / 4000));
            Assert.Equal(pair.First.Number("mean_size"), pair.Second.Number("mean_size"), 4 * Math.Sqrt(12 / 4000.0));
        });
    }

    [Fact]
    public void Strategies_share_their_random_numbers_and_do_not_depend_on_each_other()
    {
        List<CsvRow> Rows(string strategies) =>
            Studies.Rows(
                $"{Studies.Meuse}\ncompare: {{n: 10, variable: zinc, replicates: 300, strategies: {strategies}}}"
            );
        var rows = Rows("[{name: a, design: scps}, srs, {name: b, design: scps}]");

        Assert.Equal(("simulated", "1"), (rows[2]["method"], rows[2]["relative_mse"]));
        Assert.Equal(rows[2]["mse"], Rows("[scps]")[0]["mse"]);
    }

    [Fact]
    public void Coverage_is_that_of_the_intervals_that_estimate_prints()
    {
        const string Study =
            "draw: {n: 6, design: lss}\nestimate: {variables: [trapped], sample: ids.csv, level: 0.8}\ncompare: {n: 6, variable: trapped, level: 0.8, strategies: [lss]}";
        using var scratch = new Scratch();
        var config = $"seed: 1\nframe: {{path: {Path.GetFileName(scratch.CopyData("lynx.csv"))}, id: year}}\n{Study}";
        var total = Bundled.Frame("lynx.csv").Numbers("trapped").Sum();
        var covered = Enumerable
            .Range(0, 19)
            .Count(start =>
            {
                scratch.Write(
                    "ids.csv",
                    $"year\n{string.Join('\n', Enumerable.Range(0, 6).Select(step => 1821 + start + (19 * step)))}\n"
                );
                scratch.Run("estimate", config).Succeeds();
                return scratch.Csv("estimates.csv").Single(row => row["statistic"] == "total") is var row
                    && row.Number("lower") <= total
                    && total <= row.Number("upper");
            });

        scratch.Run("compare", config).Succeeds().Ends(0, "matches a period in 'trapped'", "intraclass correlation");

        Assert.InRange(covered, 1, 18);
        Assert.Equal(covered / 19.0, scratch.Csv("comparison.csv")[0].Number("coverage"), 1e-12);

        // Naidoo (2013), eq. 3.20: the squares between samples are N times the variance of the mean.
        Close(
            scratch.Csv("comparison.csv")[0].Number("mse") / 114,
            scratch.Csv("intraclass.csv")[0].Number("between_ss"),
            1e-10
        );
    }

    [Theory]
    [InlineData("{design: srs}")]
    [InlineData("{design: multiple-start}")]
    [InlineData("{design: lss, estimator: blup}")]
    public void Intervals_that_are_exact_for_Gaussian_noise_cover_at_their_level_and_say_that_this_was_simulated(
        string strategy
    )
    {
        var row = Studies.Rows(
            $"frame: {{units: 40}}\nmodel: {{mean: {{intercept: 3}}, variance: 2}}\ncompare: {{n: 8, replicates: 8000, level: 0.9, interval: t, strategies: [{strategy}]}}"
        )[0];

        Assert.Equal(("exact", "coverage simulated from 8000 samples"), (row["method"], row["note"]));
        Assert.Equal(0.9, row.Number("coverage"), 4 * Math.Sqrt(0.09 / 8000));
    }

    [Fact]
    public void Samples_that_give_no_estimate_are_left_out_and_counted()
    {
        var row = Studies.Rows(
            "compare: {n: 1, variable: y, coverage: false, strategies: [{design: poisson, estimator: hajek}]}",
            Studies.List(1, 3)
        )[0];

        // Of the three samples that are not empty, two err by 2 and one by 0.
        Assert.Equal(8 / 3.0, row.Number("mse"), 1e-12);
        Assert.StartsWith("25% of samples give no estimate", row["note"]);
    }

    [Fact]
    public void More_replicates_extend_a_finished_run_to_the_figures_of_a_fresh_one()
    {
        var comparer = new Comparer(
            Population.Known(Bundled.Frame("meuse.csv", "coordinates: [x, y]"), "zinc"),
            new(5) { Level = 0.95 },
            Bundled.Registry.Builder
        );
        Trial[] Trials() => [new(new Strategy("scps", Bundled.Registry.Builder.Configure<IDesign>("scps")), 10)];
        var grown = Trials();
        comparer.Compare(grown, Replicates.Of(500));
        var early = grown[0].Tallies.ToDictionary();

        Assert.Equal(comparer.Compare(Trials(), Replicates.Of(1100)), comparer.Compare(grown, Replicates.Of(1100)));
        Assert.All(early, entry => Assert.Same(entry.Value, grown[0].Tallies[entry.Key]));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(256_001)]
    [InlineData(1_000_000_000)]
    public void The_blocks_cover_every_replicate_once_and_their_number_is_bounded(int replicates)
    {
        var blocks = new TrialPlan { Error = Source.Simulation, Units = 100 }
            .Blocks(Replicates.Of(replicates))
            .ToList();

        Assert.InRange(blocks.Count, 1, 1024);
        Assert.Equal(
            blocks.Select(block => block.First).Append(replicates),
            blocks.Select(block => block.First + block.Count).Prepend(0)
        );
    }
}
