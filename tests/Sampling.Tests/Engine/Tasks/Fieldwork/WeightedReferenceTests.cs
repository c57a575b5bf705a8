using System.Text.Json.Nodes;

namespace Sampling.Tests.Engine.Tasks;

/// <summary>Samples without a frame, against the values that R's survey package gives for them.</summary>
public sealed class WeightedReferenceTests : IDisposable
{
    private const string SchoolTypes = "stype: {E: 4421, H: 755, M: 1018}";

    private static readonly JsonNode Reference = Repository.Reference("weighted.json");
    private static readonly Dictionary<string, string> Designs = new()
    {
        ["apistrat"] = "weight: pw, strata: [stype], population: [fpc]",
        ["apiclus1"] = "weight: pw, clusters: [dnum], population: [fpc]",
        ["apiclus2"] = "weight: pw, clusters: [dnum, snum], population: [fpc1, fpc2]",
        ["nhanes"] = "weight: WTMEC2YR, strata: [SDMVSTRA], clusters: [SDMVPSU]",
    };

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("apistrat")]
    [InlineData("apiclus1")]
    [InlineData("apiclus2")]
    public void Totals_means_ratios_quantiles_and_shares_are_those_of_R(string sample)
    {
        var rows = Estimate(
            sample,
            "variables: [api00, api.stu], by: stype, statistics: "
                + "[total, mean, {type: ratio, over: api99}, {type: quantile, p: [0.25, 0.9]}, median, {type: cdf, at: 700}]"
        );
        var expected = Reference[sample];
        Matches(expected["total_api.stu"], Find(rows, "api.stu", "total"));
        Matches(expected["mean_api00"], Find(rows, "api00", "mean"));
        Matches(expected["ratio_api00_over_api99"], Find(rows, "api00", "ratio(api99)"));
        Matches(expected["cdf_api00_at_700"], Find(rows, "api00", "cdf(700)"));
        MatchesByDomain(expected["mean_api00_by_stype"], rows, "api00");
        Assert.Equal((double)expected["degrees_of_freedom"], Find(rows, "api00", "mean").Number("degrees_of_freedom"));

        string[] quantiles = ["quantile(0.25)", "median", "quantile(0.9)"];
        Assert.All(new[] { "estimate", "lower", "upper" }, column =>
            Assert.Equal(
                expected["quantiles_api00"][column].Numbers(),
                quantiles.Select(name => Find(rows, "api00", name).Number(column))
            )
        );
        Assert.Contains("Distribution function of api00", _scratch.Text("report.html"));
    }

    [Fact]
    public void Omitting_missing_values_takes_the_rest_as_a_domain_and_clusters_count_within_strata()
    {
        var rows = Estimate("nhanes", "variables: HI_CHOL, by: race, missing: omit");
        var expected = Reference["nhanes_where_HI_CHOL_is_known"];
        Matches(expected["mean"], Find(rows, "HI_CHOL", "mean"));
        MatchesByDomain(expected["mean_by_race"], rows, "HI_CHOL");
        Assert.Equal(
            (double)expected["degrees_of_freedom"],
            Find(rows, "HI_CHOL", "mean").Number("degrees_of_freedom")
        );
        Assert.Contains("leaves out the units", Find(rows, "HI_CHOL", "total")["caution"]);
    }

    [Theory]
    [InlineData("post_stratified_on_stype", $"{{type: rake, totals: {{{SchoolTypes}}}}}")]
    [InlineData(
        "raked_on_stype_and_sch.wide",
        $"{{type: rake, totals: {{{SchoolTypes}, sch.wide: {{No: 1072, Yes: 5122}}}}}}"
    )]
    [InlineData("linear_on_stype_and_api99", $"{{type: calibrate, totals: {{{SchoolTypes}, api99: 3914069}}}}")]
    [InlineData(
        "logit_on_stype_and_api99_within_0.6_and_1.6",
        $"{{type: calibrate, function: logit, bounds: [0.6, 1.6], totals: {{{SchoolTypes}, api99: 3914069}}}}"
    )]
    public void Calibrated_weights_and_their_errors_are_those_of_R(string key, string step)
    {
        var rows = Estimate("apiclus1", $"variables: [api00, api.stu], weighting: [{step}]");
        var expected = Reference["apiclus1_weighted"][key];
        Matches(expected["mean_api00"], Find(rows, "api00", "mean"));
        Matches(expected["total_api.stu"], Find(rows, "api.stu", "total"));
        var weights = _scratch.Csv("weights.csv").ConvertAll(row => row.Number("final_weight"));
        Close(expected["weight_range"].Numbers(), [weights.Min(), weights.Max()], 1e-6);
        Scratch.Command("verify", _scratch.Out).Succeeds();
    }

    [Theory]
    [InlineData("apiclus1", "mean_api00", "mean")]
    [InlineData("apiclus1", "ratio_api00_over_api99", "{type: ratio, over: api99}")]
    [InlineData("apistrat", "mean_api00", "mean")]
    public void The_jackknife_is_that_of_R(string sample, string key, string statistic) =>
        Matches(
            Reference["jackknife_about_the_estimate"][$"{sample}_{key}"],
            Estimate(sample, $"variables: api00, statistics: [{statistic}], variance: jackknife").Single()
        );

    private static CsvRow Find(List<CsvRow> rows, string variable, string statistic, string domain = "") =>
        rows.Single(row => (row["variable"], row["statistic"], row["domain"]) == (variable, statistic, domain));

    private static void Matches(JsonNode expected, CsvRow row) =>
        Assert.All(new[] { "estimate", "standard_error" }, column =>
            Close((double)expected[column], row.Number(column), 1e-6)
        );

    private static void MatchesByDomain(JsonNode expected, List<CsvRow> rows, string variable)
    {
        var found = expected["domain"]
            .AsArray()
            .Select(domain => Find(rows, variable, "mean", (string)domain))
            .ToList();
        Assert.All(new[] { "estimate", "standard_error" }, column =>
            Close(expected[column].Numbers(), found.Select(row => row.Number(column)), 1e-7)
        );
    }

    private List<CsvRow> Estimate(string sample, string keys)
    {
        _scratch.CopyData($"{sample}.csv");
        _scratch.Run("run", $"survey: {{path: {sample}.csv, {Designs[sample]}}}\nestimate: {{{keys}}}").Succeeds();
        return _scratch.Csv("estimates.csv");
    }
}
