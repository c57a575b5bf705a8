using Sampling.Engine;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Runs;
using static Sampling.Tests.Surveys;

namespace Sampling.Tests.Engine.Tasks;

public sealed class EstimateTaskTests : IDisposable
{
    private const string Stratified = "{type: stratified, by: REG, allocation: equal}",
        StratifiedKey = "stratified_by_REG_5_each";
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void Domain_totals_and_means_of_a_simple_random_sample_are_those_of_R()
    {
        var outcome = Estimate("srs", "srs", "variables: RMT85, by: REG").Succeeds();
        var (reference, rows) = (Repository.Reference("estimates.json")["srs"], _scratch.Csv("estimates.csv"));
        foreach (
            var (statistic, column) in new[] { "total", "mean" }.SelectMany(statistic =>
                new[] { (statistic, "estimate"), (statistic, "standard_error") }
            )
        )
        {
            double[] expected =
            [
                (double)reference[statistic][column],
                .. reference[$"{statistic}_by_REG"][column].Numbers(),
            ];
            Assert.All(expected.Zip(rows.Where(row => row["statistic"] == statistic)), pair =>
                Close(pair.First, pair.Second.Number(column), 1e-8)
            );
        }

        Assert.Equal(["", "1", "2", "3", "4", "5", "6", "7", "8"], rows.Select(row => row["domain"]).Distinct());
        Assert.All(rows.Where(row => row["design_effect"] != ""), row => Close(1, row.Number("design_effect")));
        Assert.Equal(
            ("1", ""),
            rows.Where(row => row["domain"] == "7" && row["statistic"] == "mean")
                .Select(row => (row["n"], row["lower"]))
                .Single()
        );
        Assert.Contains("one sampled unit", outcome.Error);
    }

    [Fact]
    public void The_interval_t_is_Students_on_the_designs_degrees_of_freedom()
    {
        // qt(0.95, 32) in R.
        Estimate(StratifiedKey, Stratified, "variables: RMT85, level: 0.9, interval: t").Succeeds();
        var total = _scratch.Csv("estimates.csv")[0];
        Close(1.6938887483837, (total.Number("upper") - total.Number("estimate")) / total.Number("standard_error"));
        Assert.Equal(("32", "stratified"), (total["degrees_of_freedom"], total["variance_estimator"]));
    }

    [Fact]
    public void A_text_column_gives_counts_and_proportions_with_intervals_inside_0_and_1()
    {
        Field("srs", (_, row) => row < 2 ? "clay"
            : row < 12 ? "sand"
            : "silt");
        Estimate("srs", "srs", "variables: value, observations: field.csv").Succeeds();
        var rows = _scratch.Csv("estimates.csv");
        Assert.Equal(["value=clay", "value=sand", "value=silt"], rows.Select(row => row["variable"]).Distinct());
        Close([14.2, 0.05, 71, 0.25, 198.8, 0.7], rows.ConvertAll(row => row.Number("estimate")), 1e-13);
        Close(Math.Sqrt((1 - (40 / 284.0)) * 0.05 * 0.95 / 39), rows[1].Number("standard_error"));
        Assert.InRange(rows[1].Number("lower"), 0.001, 0.05);
    }

    [Fact]
    public void Proportions_of_numeric_codes_sum_to_1_under_unequal_probabilities()
    {
        Estimate(
                "sampford_on_P75",
                "{type: sampford, probabilities: {type: pps, size: P75}}",
                "variables: REG, categorical: REG"
            )
            .Succeeds();
        Close(
            1,
            _scratch.Csv("estimates.csv").Where(row => row["statistic"] == "mean").Sum(row => row.Number("estimate"))
        );
    }

    [Fact]
    public void One_mistyped_number_is_an_error_and_not_a_label()
    {
        Field("srs", (_, row) => row == 3 ? "1O" : "10");
        Estimate("srs", "srs", "variables: value, observations: field.csv").IsRefused("field.csv:5", "'1O'");
    }

    [Fact]
    public void Domains_may_be_observed_in_the_field()
    {
        var units = Units("srs");
        _scratch.Write(
            "field.csv",
            "LABEL,value,owner\n"
                + string.Concat(units.Select((unit, row) => $"{unit + 1},{row},{(row < 10 ? "state" : "private")}\n"))
        );
        Estimate("srs", "srs", "variables: value, observations: field.csv, by: owner").Succeeds();
        Assert.Equal(
            [("", 19.5), ("private", 24.5), ("state", 4.5)],
            _scratch
                .Csv("estimates.csv")
                .Where(row => row["statistic"] == "mean")
                .Select(row => (row["domain"], Math.Round(row.Number("estimate"), 9)))
        );
    }

    [Fact]
    public void A_domain_without_a_sampled_unit_has_an_empty_row_and_a_warning()
    {
        Assert.Contains(
            "There is no estimate, since the domain has no sampled unit",
            Estimate("srs", "srs", "variables: RMT85, by: CL").Succeeds().Error
        );
        var rows = _scratch.Csv("estimates.csv");
        Assert.Equal(102, rows.Count);
        Assert.All(rows, row => Assert.Equal(row["n"] == "0", row["estimate"] == ""));
    }

    [Fact]
    public void A_missing_value_is_an_error_that_names_the_unit_and_the_remedy()
    {
        Field("srs", (_, row) => row == 0 ? "" : "1");
        Estimate("srs", "srs", "variables: value, observations: field.csv").IsRefused("unit '8'", "missing: reweight");
    }

    [Theory]
    [InlineData("srs", "srs", "horvitz-thompson")]
    [InlineData("srs", "srs", "{type: ratio, on: P85}")]
    [InlineData(StratifiedKey, Stratified, "horvitz-thompson")]
    public void Reweighted_respondents_count_as_the_smaller_sample_that_they_are(
        string key,
        string design,
        string estimator
    )
    {
        var responding = new Sample([.. Units(key).Where((_, row) => row % 5 != 1)]);
        var expected = new Estimating(Bundled.Sampler(design, Mu284, 32), Mu284, estimator).On(responding, "RMT85");
        Field(key, (unit, _) => responding.Units.Contains(unit) ? Mu284.Text("RMT85")[unit].ToString() : "NA");
        var outcome = Estimate(
                key,
                design,
                $"variables: value, observations: field.csv, missing: reweight, estimator: {estimator}"
            )
            .Succeeds();
        var total = _scratch.Csv("estimates.csv")[0];
        Close(
            [expected.Total, Math.Sqrt(expected.Variance), expected.Freedom, 32],
            [
                total.Number("estimate"),
                total.Number("standard_error"),
                total.Number("degrees_of_freedom"),
                total.Number("n"),
            ],
            1e-7
        );
        Assert.Contains("missing for 8 of the 40 sampled units, so the respondents were reweighted", outcome.Error);
    }

    [Fact]
    public void After_random_non_response_in_a_two_stage_sample_the_variance_estimate_is_right_on_average()
    {
        // Most clusters are drawn, so the finite population correction would hide much of the error due to response.
        var sampler = Bundled.Sampler("{type: cluster, by: CL, clusters: 40, within: srs}", Mu284, 160);
        var (random, y) = (new RandomSource(2), Mu284.Numbers("S82"));
        var components = Bundled.Registry.Builder;
        var plan = new EstimationPlan(components, new(Mu284, sampler), components.Configure<IEstimator>("hajek"), null);
        var inference = new Inference(Bundled.Create<IInterval>("t"), new StudentLevel(0.95));
        var results = sampler
            .Draws(4000)
            .ConvertAll(sample =>
            {
                ImmutableArray<bool> responded = [.. Enumerable.Range(0, 160).Select(_ => random.NextDouble() < 0.6)];
                var step = Bundled.Create<IAdjustment>("non-response").Prepare(new(Mu284, sampler, sample, responded));
                var total = inference.Estimate(
                    Bundled.Create<IStatistic>("total"),
                    WeightedSample.Adjusted(plan, sample, [step]),
                    new("S82", null, sample.Take(y).Freeze()),
                    Domain.Whole
                );
                return (Total: total.Value, Variance: total.StandardError * total.StandardError);
            });

        // The mean of 4,000 squared errors has a relative error of √(2/4,000) = 2.2%.
        Close(
            results.Average(result => Math.Pow(result.Total - y.Sum(), 2)),
            results.Average(result => result.Variance),
            0.09
        );
    }

    [Fact]
    public void A_stratum_without_respondents_is_refused_until_the_classes_are_widened()
    {
        Field(StratifiedKey, (_, row) => row < 5 ? "" : "2");
        Estimate(StratifiedKey, Stratified, "variables: value, observations: field.csv, missing: reweight")
            .IsRefused("no sampled unit in '1'", "classes");
        Estimate(StratifiedKey, Stratified, "variables: value, observations: field.csv, missing: {classes: []}")
            .Succeeds();
        Close(568, _scratch.Csv("estimates.csv")[0].Number("estimate"));
    }

    [Fact]
    public void A_lonely_stratum_leaves_the_standard_error_empty_and_offers_the_remedies()
    {
        Assert.Contains(
            "lonely: collapse",
            Run("draw: {n: 8, design: {type: stratified, by: REG}}\nestimate: {variables: RMT85}").Succeeds().Error
        );
        Assert.All(_scratch.Csv("estimates.csv"), row => Assert.Equal("", row["standard_error"]));
        Run(
                "draw: {n: 8, design: {type: stratified, by: REG}}\nestimate: {variables: RMT85, variance: {type: stratified, lonely: collapse}}"
            )
            .Succeeds();
        Assert.Equal(4, _scratch.Csv("estimates.csv")[0].Number("degrees_of_freedom"));
    }

    [Fact]
    public void Clusters_drawn_twice_are_told_apart_when_the_sample_is_read_back()
    {
        const string Study =
            "draw: {n: 60, design: {type: cluster, by: REG, clusters: 12, select: srs-with-replacement, within: srs}}\nestimate: {variables: RMT85}";
        Run(Study).Succeeds();
        var together = _scratch.Text("estimates.csv");
        Run(Study, "estimate").Succeeds();
        Assert.Equal(together, _scratch.Text("estimates.csv"));
        Assert.Equal(11, _scratch.Csv("estimates.csv")[0].Number("degrees_of_freedom"));
    }

    [Fact]
    public void Under_a_model_the_predictions_sum_to_each_domains_total_and_sampled_units_have_no_error()
    {
        Run(
                """
                model: {mean: [P75], variance: {scale: 100, size: P75, power: 1}}
                draw: {n: 20, design: {type: largest, size: P75}}
                estimate: {variables: RMT85, by: CL, predictions: true}
                """
            )
            .Succeeds();
        var (predictions, cluster) = (_scratch.Csv("predictions.csv"), Mu284.Text("CL"));
        Assert.All(_scratch.Csv("estimates.csv").Where(row => row["statistic"] == "total"), row =>
            Close(
                predictions
                    .Where((_, unit) => row["domain"] == "" || cluster[unit].ToString() == row["domain"])
                    .Sum(unit => unit.Number("RMT85_prediction")),
                row.Number("estimate")
            )
        );
        Assert.Equal(20, predictions.Count(row => row.Number("RMT85_mse") == 0));
    }

    [Theory]
    [InlineData("variables: RMT85, predictions: true", "estimator: blup")]
    [InlineData("variables: RMT85, by: REGG", "Did you mean 'REG'?")]
    [InlineData("variables: RMT85, categorical: REG", "not among the `variables`")]
    public void A_mistake_in_the_section_is_found_before_anything_is_drawn(string keys, string advice) =>
        Scratch
            .Command(
                "validate",
                _scratch.Write("study.yaml", Study($"draw: {{n: 9, design: srs}}\nestimate: {{{keys}}}"))
            )
            .IsRefused("study.yaml:4", advice);

    [Fact]
    public void A_systematic_sample_of_a_known_variable_reports_its_intraclass_correlation()
    {
        // Samples of the labels 1 to 284 at an interval of 4 have means 1 apart, whose variance is 15/12.
        Assert.Contains(
            "between samples",
            Run("draw: {n: 71, design: linear-systematic}\nestimate: {variables: LABEL}").Succeeds().Output
        );
        Close(
            ((71 * 15 / ((284.0 * 284) - 1)) - 1) / 70,
            (double)_scratch.Json("manifest.json")["diagnostics"]["intraclass_correlation_LABEL"]
        );
    }

    private static int[] Units(string key) =>
        [.. Repository.Reference("estimates.json")[key]["labels"].Labelled().Units];

    private void Field(string key, Func<int, int, string> value) =>
        _scratch.Write(
            "field.csv",
            "LABEL,value\n" + string.Concat(Units(key).Select((unit, row) => $"{unit + 1},{value(unit, row)}\n"))
        );

    private Outcome Estimate(string key, string design, string keys)
    {
        _scratch.Write("theirs.csv", "LABEL\n" + string.Concat(Units(key).Select(unit => $"{unit + 1}\n")));
        return Run($"draw: {{n: 40, design: {design}}}\nestimate: {{sample: theirs.csv, {keys}}}", "estimate");
    }

    private Outcome Run(string sections, string command = "run") => _scratch.Run(command, Study(sections));

    private string Study(string sections) =>
        $"seed: 1\nframe: {{path: {Path.GetFileName(_scratch.CopyData("mu284.csv"))}, id: LABEL}}\n{sections}";
}
