using Sampling.Engine;
using Sampling.Engine.Core.Plugins;
using Sampling.Testing;

namespace Sampling.Tests.Engine.Analysis.Estimation;

/// <summary>A third party's statistics, adjustments and replicate variances get all that ours get.</summary>
public sealed class StrangersMethodTests : IDisposable
{
    private const string Gini = "my-component";
    private const string Stratified = "{type: stratified, by: REG, allocation: equal}";

    private static readonly ComponentRegistry Registry = new(
        new()
        {
            UseDefaultFolders = false,
            PluginFolders = { Repository.PluginFolder, Repository.Built("Test.Stranger") },
        }
    );

    private static readonly Lazy<Dictionary<string, Verdict>> Verdicts = new(() =>
        Conformance
            .Check(
                Path.Combine(Repository.Built("Test.Stranger"), "Test.Stranger.dll"),
                new() { UseDefaultFolders = false }
            )
            .ToDictionary(verdict => verdict.Id)
    );

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("srs", "")]
    [InlineData(Stratified, "")]
    [InlineData("{type: cluster, by: CL, clusters: 20, within: srs}", "estimator: hajek")]
    [InlineData("{type: sampford, probabilities: {type: pps, size: P75}}", "estimator: {type: greg, on: P75}")]
    public void Numerical_influences_give_a_mean_the_standard_error_of_its_formula_in_every_domain(
        string design,
        string estimator
    )
    {
        var rows = Estimate(80, design, $"variables: S82, by: REG, statistics: [mean, plain-mean], {estimator}");
        var pairs = rows.Chunk(2).Where(pair => pair[0].Number("n") > 2).ToList();
        Assert.True(pairs.Count > 5);
        foreach (var column in new[] { "estimate", "standard_error" })
        {
            Assert.All(pairs, pair => Assert.Equal(1, pair[1].Number(column) / pair[0].Number(column), 1e-6));
        }
    }

    [Fact]
    public void The_Gini_index_of_a_census_is_the_mean_difference_over_twice_the_mean()
    {
        var values = Bundled.Frame("mu284.csv").Numbers("RMT85");
        var expected = values.Sum(first => values.Sum(second => Math.Abs(first - second))) / (2 * 284 * values.Sum());
        var row = Estimate(284, "srs", $"variables: RMT85, statistics: {Gini}").Single();
        Assert.Equal(expected, row.Number("estimate"), 1e-12);
        Assert.Equal((Gini, 0), (row["statistic"], row.Number("standard_error")));
    }

    // 500 samples measure a coverage to 1.3 points. For this median, Woodruff's own standard error covers 92% in R.
    [Theory]
    [InlineData(Gini, "S82")]
    [InlineData("step-median", "REV84")]
    public void A_comparison_finds_that_the_intervals_of_a_smooth_and_of_a_stepped_statistic_cover(
        string statistic,
        string variable
    )
    {
        Run(
            $"compare: {{n: 80, variable: {variable}, statistic: {statistic}, replicates: 500, strategies: [srs, {{design: {Stratified}}}]}}"
        );
        Assert.All(_scratch.Csv("comparison.csv"), row => Assert.InRange(row.Number("coverage"), 0.88, 0.99));
    }

    [Fact]
    public void A_purposive_sample_gives_a_statistic_a_standard_error_on_its_own_scale()
    {
        // Under independence with a constant mean, the predicted mean has the error of a simple random sample's.
        Run(
            "model: {variance: 1000000}\ndraw: {n: 40, design: equally-spaced}\nestimate: {variables: S82, statistics: plain-mean}"
        );
        var values = _scratch.Csv("sample.csv").ConvertAll(row => row.Number("S82"));
        var variance = values.Sum(value => Math.Pow(value - values.Average(), 2)) / 39;
        Assert.Equal(
            Math.Sqrt((1 - (40 / 284.0)) * variance / 40),
            _scratch.Csv("estimates.csv")[0].Number("standard_error"),
            1e-6
        );
    }

    [Theory]
    [InlineData("srs")]
    [InlineData(Stratified)]
    [InlineData("{type: cluster, by: CL, clusters: 10}")]
    [InlineData("{type: cluster, by: CL, clusters: 20, within: srs}")]
    public void The_jackknife_of_a_total_is_the_unbiased_variance_in_strata_and_clusters_too(string design)
    {
        var expected = Estimate(60, design, "variables: RMT85")[0].Number("standard_error");
        Assert.Equal(
            1,
            Estimate(60, design, "variables: RMT85, variance: drop-one")[0].Number("standard_error") / expected,
            1e-9
        );
    }

    [Theory]
    [InlineData("estimator: {type: ratio, on: P85}")]
    [InlineData("weighting: {type: scale-to, column: P85}")]
    public void A_replicate_repeats_the_estimator_and_the_weighting_inside_strata(string method)
    {
        var stated = Estimate(40, Stratified, $"variables: RMT85, variance: drop-one, {method}")[0];
        var (sample, known) = (_scratch.Csv("sample.csv"), Bundled.Frame("mu284.csv").Numbers("P85").Sum());
        double Without(CsvRow dropped)
        {
            double Weight(CsvRow row) => row.Number("weight") * (row["REG"] == dropped?["REG"] ? 5 / 4.0 : 1);
            var kept = sample.FindAll(row => !ReferenceEquals(row, dropped));
            return known
                * kept.Sum(row => Weight(row) * row.Number("RMT85"))
                / kept.Sum(row => Weight(row) * row.Number("P85"));
        }

        var variance = sample.Sum(row =>
            0.8 * (1 - row.Number("inclusion_probability")) * Math.Pow(Without(row) - Without(null), 2)
        );
        Assert.Equal(1, stated.Number("standard_error") / Math.Sqrt(variance), 1e-9);
    }

    [Fact]
    public void An_adjustment_that_scales_to_a_total_gets_the_standard_error_of_the_ratio_estimator()
    {
        var expected = Estimate(40, Stratified, "variables: RMT85, estimator: {type: ratio, on: P85}")[0];
        var stated = Estimate(40, Stratified, "variables: RMT85, weighting: {type: scale-to, column: P85}")[0];
        Assert.Equal(1, stated.Number("estimate") / expected.Number("estimate"), 1e-12);
        Assert.Equal(1, stated.Number("standard_error") / expected.Number("standard_error"), 1e-6);
    }

    [Theory]
    [InlineData("unweighted", "weights that count as units")]
    [InlineData("small-influences", "its influences are 90")]
    [InlineData("too-narrow", "coverage of a normal mean")]
    [InlineData("revives-rows", "gives weight to a row that had none")]
    [InlineData("claims-fixed", "a linearisation that agrees")]
    public void A_planted_fault_is_found(string id, string finding) =>
        Assert.Contains(finding, Assert.Single(Verdicts.Value[id].Faults), StringComparison.Ordinal);

    [Theory]
    [InlineData(Gini)]
    [InlineData("plain-mean")]
    [InlineData("step-median")]
    [InlineData("scale-to")]
    [InlineData("drop-one")]
    public void A_sound_method_passes_the_checks(string id) => Assert.Empty(Verdicts.Value[id].Faults);

    private List<CsvRow> Estimate(int n, string design, string keys)
    {
        Run($"draw: {{n: {n}, design: {design}}}\nestimate: {{{keys}}}");
        return _scratch.Csv("estimates.csv");
    }

    private void Run(string sections)
    {
        _scratch.CopyData("mu284.csv");
        var config = _scratch.Write("study.yaml", $"seed: 3\nframe: {{path: mu284.csv, id: LABEL}}\n{sections}");
        Scratch.Command(Registry, "run", config, "--out", _scratch.Out, "--force").Succeeds();
    }
}
