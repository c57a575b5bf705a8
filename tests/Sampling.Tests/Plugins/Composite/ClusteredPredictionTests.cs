namespace Sampling.Tests.Plugins.Composite;

/// <summary>Zhang and Thomsen (2005), sections 2.2, 4.1 and 4.3, judged by the errors that the predictor itself states.</summary>
public sealed class ClusteredPredictionTests : IDisposable
{
    private static readonly int[] Sizes = [5, 10, 20, 40, 125];
    private readonly Scratch _scratch = new();

    public ClusteredPredictionTests()
    {
        var rows = Sizes.SelectMany(
            (size, cluster) =>
                Enumerable
                    .Range(0, size)
                    .Select(unit =>
                        $"c{cluster},{(cluster % 2 == 0 ? "0.1" : "0.4")},{8 + (unit % 3)},{(unit % 2 == 0 ? "1" : "1.1")}\n"
                    )
        );
        _scratch.Write("frame.csv", "cluster,rho,size,target\n" + string.Concat(rows));
    }

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("{correlation: {type: intracluster, by: cluster, rho: 0.3}}")]
    [InlineData("{correlation: {type: intracluster, by: cluster, rho-column: rho}}")]
    [InlineData("{mean: [size], correlation: {type: intracluster, by: cluster, rho: 0.3}}")]
    public void Equation_5_evens_out_the_errors_that_simple_random_sampling_leaves_uneven(string model)
    {
        var rows = Compare(
            model,
            "[{design: srs, estimator: blup}, {design: {type: poisson, probabilities: equal-prediction-units}, estimator: blup}]"
        );
        Assert.InRange(rows[0].Number("individual_cv"), 0.04, 1);
        Assert.InRange(rows[1].Number("individual_cv"), 0, 0.01);
        Close(60, rows[1].Number("mean_size"), relative: 0.02);
    }

    [Fact]
    public void Without_correlation_equation_5_gives_equal_probabilities()
    {
        Compare(
            "{correlation: {type: intracluster, by: cluster, rho: 0}}",
            "[{design: {type: sampford, probabilities: equal-prediction-units}, estimator: blup}]"
        );
        Assert.All(_scratch.Csv("individual.csv"), row => Close(0.3, row.Number("inclusion_probability"), 1e-8));
    }

    [Theory]
    [InlineData("{type: equal-prediction, size: size, eta: 0, intercept: true, covariates: [], targets: target}")]
    [InlineData("{type: equal-prediction-units, targets: target}")]
    public void The_errors_follow_unequal_targets(string rule)
    {
        // With a common mean and a fixed size, a unit left out has the error 1 + 1/n, whatever the sample.
        Compare(
            "{correlation: independent}",
            $"[{{design: {{type: sampford, probabilities: {rule}}}, estimator: blup}}]",
            "compare.individual-by=target"
        );
        var groups = _scratch.Csv("individual.csv");
        Assert.Equal(["1", "1.1"], groups.Select(row => row["unit"]));
        Close(1.1, groups[1].Number("mse") / groups[0].Number("mse"), relative: 1e-3);
    }

    [Fact]
    public void Each_clusters_error_under_a_given_allocation_is_that_of_section_5_3_2()
    {
        const double rho = 0.2;
        Compare(
            "{correlation: {type: intracluster, by: cluster, rho: 0.2}}",
            "[{design: {type: stratified, by: cluster, allocation: equal}, estimator: blup}]",
            "compare.n=20",
            "compare.individual-by=cluster"
        );

        var gamma = 4 * rho / ((4 * rho) + 1 - rho);
        var leftOut = 1 + (Math.Pow(1 - gamma, 2) / (5 * gamma / rho)) - (gamma * rho);
        var rows = _scratch.Csv("individual.csv");
        Close(Sizes.Select(size => (1 - (4.0 / size)) * leftOut), rows.Select(row => row.Number("mse")), 1e-9);
        Close(Sizes.Select(size => (double)size), rows.Select(row => row.Number("against")));
        Assert.Contains("Error of prediction", _scratch.Text("report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void Under_a_total_power_a_clusters_total_has_that_power_of_its_size_for_variance()
    {
        var frame = Bundled.Frame(_scratch.PathOf("frame.csv"));
        var correlation = Bundled
            .Model(frame, "{correlation: {type: intracluster, by: cluster, total-power: 1.5}}")
            .Correlation;
        var units = Enumerable.Range(5, 10).ToList();
        Close(Math.Pow(10, 1.5), units.Sum(first => units.Sum(second => correlation.Between(first, second))));
        Assert.Equal(0, correlation.Between(0, 5));
    }

    [Theory]
    [InlineData("rho-column: target", "frame.csv:3")]
    [InlineData("rho-column: rho, rho: 0.1", "only one of")]
    public void Correlations_that_a_cluster_cannot_have_are_refused(string keys, string reason) =>
        _scratch
            .Run(
                "draw",
                $"frame: frame.csv\nmodel: {{correlation: {{type: intracluster, by: cluster, {keys}}}}}\ndraw: {{n: 5, design: srs}}"
            )
            .IsRefused(reason);

    private List<CsvRow> Compare(string model, string strategies, params string[] settings)
    {
        var config =
            $"seed: 1\nframe: frame.csv\nmodel: {model}\ncompare: {{n: 60, individual: true, coverage: false, replicates: 1000, strategies: {strategies}}}";
        _scratch.Run("compare", config, [.. settings.SelectMany(setting => new[] { "--set", setting })]).Succeeds();
        return _scratch.Csv("comparison.csv");
    }
}
