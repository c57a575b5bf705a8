using MathNet.Numerics.LinearAlgebra;
using static Sampling.Tests.Surveys;

namespace Sampling.Tests.Plugins.Composite;

public class EqualPredictionTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_probabilities_classes_and_common_error_on_MU284_are_the_reference_ones(int index)
    {
        var (reference, warnings) = (
            Repository.Reference("prediction.json")["equal_prediction"][index],
            new Warnings()
        );
        var sampler = warnings.Prepare(
            Design($"eta: {reference["eta"]}, take-all: {reference["take_all"]}"),
            Mu284,
            (int)reference["n"]
        );
        var column = sampler.As<IInclusionProbabilities>().ProbabilityColumns.Single();
        int Count(string label) => Enumerable.Range(0, 284).Count(unit => column[unit] == label);
        Close(reference["inclusion_probabilities"].Numbers(), sampler.Probabilities(), 1e-9);
        Close((double)reference["individual_mse"], (double)warnings.Records["individual_mse"], 1e-8);
        Assert.Equal(
            ((int)reference["take_all"], (int)reference["take_none"]),
            (Count("take-all"), Count("take-none"))
        );
        Assert.Equal(Count("take-none") > 0, warnings.Text.Contains("Horvitz–Thompson cannot cover"));
    }

    [Fact]
    public void The_best_predictors_form_is_the_papers_closed_form() =>
        Close(
            [1 - (0.25 * 16 / 7), 1 - (0.25 * 8 / 7), 1 - (0.25 * 4 / 7), 1],
            Bundled.Sampler(Design("form: best, take-all: 1", "size"), Sized(1, 2, 4, 9), 3).Probabilities()
        );

    [Fact]
    public void With_several_covariates_take_some_units_share_one_error_and_take_none_units_have_less()
    {
        var pi = Bundled
            .Sampler(Design("eta: 1, take-all: 5, covariates: [P75, CS82], intercept: true"), Mu284, 57)
            .Probabilities();
        var size = Mu284.Numbers("P75");
        Vector<double> X(int unit) => Vector<double>.Build.Dense([1, size[unit], Mu284.Numbers("CS82")[unit]]);
        double Error(int k) =>
            (1 - pi[k])
            * (
                size[k]
                + (
                    X(k)
                    * Enumerable
                        .Range(0, 284)
                        .Where(i => i != k)
                        .Select(i => pi[i] / size[i] * X(i).OuterProduct(X(i)))
                        .Aggregate((a, b) => a + b)
                        .Solve(X(k))
                )
            );
        var errors = Enumerable.Range(0, 284).Where(unit => pi[unit] < 1).ToLookup(unit => pi[unit] > 0, Error);
        Assert.All(errors[true], error => Close(errors[true].First(), error, 1e-9));
        Assert.InRange(errors[false].Max(), 0, errors[true].First());
        Close(57, pi.Sum());
    }

    [Fact]
    public void Take_none_units_make_the_configs_model_the_default_or_else_the_rules_own()
    {
        var model = Bundled.Model(Mu284, "{mean: [P75], variance: {size: P75, power: 1}}");
        Assert.Equal("blup", Bundled.Sampler(Design("eta: 1"), Mu284, 57, model).DefaultEstimator());

        // With variance proportional to x the BLUP is the classic ratio estimator, with Royall's (1970) error.
        var sampler = Bundled.Sampler(Design("eta: 1"), Mu284, 57);
        var (sample, all) = (sampler.Draws(1)[0], Mu284.Numbers("P75").Sum());
        double[] x = sample.Take(Mu284.Numbers("P75")),
            y = sample.Take(Mu284.Numbers("RMT85"));
        var (ratio, result) = (y.Sum() / x.Sum(), new Estimating(sampler, Mu284).On(sample, "RMT85"));
        Close(ratio * all, result.Total);
        Close(
            x.Zip(y, (xi, yi) => Math.Pow(yi - (ratio * xi), 2) / xi).Sum() / 56 * all * (all - x.Sum()) / x.Sum(),
            result.Variance,
            1e-8
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void The_first_stage_probabilities_of_the_regions_are_the_reference_ones(int index)
    {
        var reference = Repository.Reference("prediction.json")["first_stage"][index];
        Close(
            reference["probabilities"].Numbers(),
            Regions($"equal-prediction-clusters, units-per-cluster: 5, rho: {reference["rho"]}", 3),
            1e-9
        );
    }

    [Fact]
    public void Clusters_whose_share_passes_1_include_themselves_as_under_pps() =>
        Close(
            Regions("pps, size: cluster_size", 7),
            Regions("equal-prediction-clusters, units-per-cluster: 5, rho: 0", 7)
        );

    [Theory]
    [InlineData("constrained-srs, size: cluster_size, take-all: 2")]
    [InlineData("equal-prediction-clusters, units-per-cluster: 5, rho: 1, take-all: 2")]
    public void A_constrained_design_takes_the_largest_clusters_and_treats_the_rest_alike(string rule) =>
        Close([0.5, 1, 0.5, 0.5, 1, 0.5, 0.5, 0.5], Regions(rule, 5));

    [Theory]
    [InlineData("take-all: 58", "more than the sample size")]
    [InlineData("covariates: [P75, P75]", "Drop a covariate")]
    public void A_rule_with_no_solution_says_why(string options, string reason) =>
        Assert.Contains(
            reason,
            Assert.Throws<NotApplicableException>(() => Bundled.Sampler(Design(options), Mu284, 57)).Message
        );

    [Fact]
    public void Every_sample_size_of_MU284_has_a_solution()
    {
        foreach (
            var (n, eta) in new[] { 2, 3, 5, 10, 150, 283, 284 }.SelectMany(n => new[] { (n, "0"), (n, "1"), (n, "2") })
        )
        {
            Close(n, Bundled.Sampler(Design($"eta: {eta}"), Mu284, n).Probabilities().Sum());
        }
    }

    private static string Design(string options, string size = "P75") =>
        $"{{type: sampford, probabilities: {{type: equal-prediction, size: {size}, {options}}}}}";

    private static double[] Regions(string rule, int clusters) =>
        [
            .. Bundled
                .Sampler(
                    $"{{type: cluster, by: REG, clusters: {clusters}, select: {{type: sampford, probabilities: {{type: {rule}}}}}}}",
                    Mu284,
                    null
                )
                .Probabilities()
                .Zip(Mu284.Numbers("REG"))
                .DistinctBy(unit => unit.Second)
                .Select(unit => unit.First),
        ];
}
