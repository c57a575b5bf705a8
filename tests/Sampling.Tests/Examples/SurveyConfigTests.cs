namespace Sampling.Tests.Examples;

public sealed class SurveyConfigTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("mu284-stratified.yaml", 69_605)]
    [InlineData("mu284-two-stage.yaml", 13_500)]
    public void An_example_survey_estimates_the_true_total_to_within_three_standard_errors(string config, double truth)
    {
        Scratch.Command("run", Repository.Config(config), "--out", _scratch.Out).Succeeds();
        var total = _scratch.Csv("estimates.csv")[0];
        Assert.InRange((total.Number("estimate") - truth) / total.Number("standard_error"), -3, 3);
    }

    [Fact]
    public void As_in_Figure_2_equal_prediction_beats_pps_and_root_pps_and_only_the_cut_off_beats_it()
    {
        var rows = Compare("zhang-thomsen/figure-2.yaml");
        Ascending(rows, "mse", "largest", "cep eta 2 with 4 take-all", "cep eta 1 with 4 take-all", "pps", "root-pps");
        Ascending(rows, "individual_cv", "cep eta 1 with 4 take-all", "pps", "root-pps");
    }

    [Fact]
    public void As_in_Figure_4_taking_more_clusters_with_certainty_buys_back_efficiency()
    {
        var rows = Compare("zhang-thomsen/figure-4-mu284.yaml");
        Ascending(rows, "mse", "largest", "constrained srs with 2 take-all", "constrained srs with 1 take-all");
        Ascending(rows, "individual_cv", "equal prediction", "pps", "largest");
    }

    [Fact]
    public void As_in_Figure_6_constrained_equal_allocation_lies_between_proportional_and_equal() =>
        Ascending(Compare("zhang-thomsen/figure-6-mu284.yaml"), "mse", "proportional", "constrained equal", "equal");

    [Theory]
    [InlineData("coverage/meuse.yaml", "scps")]
    [InlineData("coverage/mu284.yaml", "sampford")]
    public void A_coverage_study_measures_every_strategy_and_a_design_that_suits_the_data_is_near_95_percent(
        string config,
        string suited
    )
    {
        // 500 draws measure coverage to 1%.
        var rows = Compare(config);
        Assert.All(rows.Values, row => Assert.NotEmpty(row["coverage"]));
        Assert.InRange(rows[suited].Number("coverage"), 0.91, 0.99);
    }

    private static void Ascending(Dictionary<string, CsvRow> rows, string column, params string[] strategies) =>
        Assert.Equal(strategies, strategies.Reverse().OrderBy(name => rows[name].Number(column)));

    private Dictionary<string, CsvRow> Compare(string config)
    {
        Scratch
            .Command("compare", Repository.Config(config), "--out", _scratch.Out, "--set", "compare.replicates=500")
            .Succeeds();
        return _scratch.Csv("comparison.csv").ToDictionary(row => row["strategy"]);
    }
}
