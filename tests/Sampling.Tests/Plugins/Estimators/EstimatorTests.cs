using Sampling.Engine;
using static Sampling.Tests.Surveys;

namespace Sampling.Tests.Plugins.Estimators;

public class EstimatorTests
{
    private static readonly Sample Srs = Repository.Reference("estimates.json")["srs"]["labels"].Labelled();

    [Theory]
    [InlineData("horvitz-thompson", "total")]
    [InlineData("sample-mean", "total")]
    [InlineData("hajek", "total")]
    [InlineData("ratio", "total")]
    [InlineData("{type: ratio, on: P85}", "ratio_total_on_P85")]
    [InlineData("{type: greg, on: P85, intercept: false, variance-size: P85}", "ratio_total_on_P85")]
    [InlineData("{type: greg, on: [P85, CS82]}", "greg_total_on_1_P85_CS82")]
    [InlineData("{type: greg, on: [P85, CS82, P85]}", "greg_total_on_1_P85_CS82")]
    public void A_simple_random_sample_of_MU284_gives_the_estimate_and_standard_error_of_R(string estimator, string key)
    {
        var reference = Repository.Reference("estimates.json")["srs"][key];
        var (total, variance, freedom) = new Estimating(Bundled.Sampler("srs", Mu284, 40), Mu284, estimator).On(
            Srs,
            "RMT85"
        );
        Close((double)reference["estimate"], total, 1e-8);
        Close((double)reference["standard_error"], Math.Sqrt(variance), 1e-8);
        Assert.Equal(39, freedom);
    }

    [Theory]
    [InlineData("sen-yates-grundy")]
    [InlineData("horvitz-thompson")]
    [InlineData("high-entropy")]
    [InlineData("size-corrected")]
    [InlineData("{type: local-mean, neighbours: 39}")]
    public void Under_simple_random_sampling_a_general_variance_formula_reduces_to_the_textbook_one(string variance) =>
        Close(
            (double)Repository.Reference("estimates.json")["srs"]["total"]["standard_error"],
            Math.Sqrt(
                new Estimating(Bundled.Sampler("srs", Mu284, 40), Mu284, variance: variance).On(Srs, "RMT85").Variance
            )
        );

    [Theory]
    [InlineData("srs", null)]
    [InlineData($"{{type: sampford, {Pps}}}", null)]
    [InlineData($"{{type: sampford, {Pps}}}", "horvitz-thompson")]
    [InlineData($"{{type: conditional-poisson, {Pps}}}", null)]
    public void A_variance_estimator_that_claims_to_be_unbiased_is_so_over_all_samples(string design, string? variance)
    {
        var sampler = Bundled.Sampler(design, Skewed, 5);
        var strategy = new Estimating(sampler, Skewed, variance: variance);
        var (mean, truth, estimate) = strategy.Over(sampler.As<IEnumerableSupport>().Support());
        Assert.True(strategy.Variance.IsDesignUnbiased);
        Close(Skewed.Numbers("y").Sum(), mean);
        Close(truth, estimate, 1e-8);
    }

    [Fact]
    public void The_Poisson_variance_estimate_averages_to_the_closed_form()
    {
        var sampler = Bundled.Sampler($"{{type: poisson, {Pps}}}", Skewed, 5);

        // The sample of the three certainty units alone is refused, and would add 0.
        var estimate = new Estimating(sampler, Skewed)
            .Over(sampler.As<IEnumerableSupport>().Support().Where(entry => entry.Sample.Count > 3))
            .MeanEstimate;
        Close(
            sampler.Probabilities().Zip(Skewed.Numbers("y"), (p, y) => p > 0 ? (1 - p) * y * y / p : 0).Sum(),
            estimate
        );
    }

    [Theory]
    [InlineData("hansen-hurwitz")]
    [InlineData("horvitz-thompson")]
    public void With_replacement_both_expansions_and_their_variances_are_unbiased_over_all_sequences(string estimator)
    {
        var frame = Sized(1, 2, 3, 4);
        var strategy = new Estimating(
            Bundled.Sampler($"{{type: pps-with-replacement, {Pps}}}", frame, 3),
            frame,
            estimator
        );
        var sequences = Enumerable.Range(0, 64).Select(code => new Sample([code % 4, code / 4 % 4, code / 16]));
        var (mean, truth, estimate) = strategy.Over(
            sequences.Select(sample =>
                (sample, sample.Units.Aggregate(1.0, (product, unit) => product * (unit + 1) / 10))
            )
        );
        Close(frame.Numbers("y").Sum(), mean);
        Close(truth, estimate);
    }

    [Fact]
    public void The_high_entropy_approximation_is_within_a_few_percent_of_the_exact_estimate()
    {
        var reference = Repository.Reference("estimates.json")["sampford_on_P75"];
        var strategy = new Estimating(
            Bundled.Sampler("{type: sampford, probabilities: {type: pps, size: P75}}", Mu284, 40),
            Mu284,
            variance: "high-entropy"
        );
        Close(
            (double)reference["total"]["standard_error"],
            Math.Sqrt(strategy.On(reference["labels"].Labelled(), "RMT85").Variance),
            0.02
        );
    }

    [Fact]
    public void The_local_mean_shares_ties_and_leaves_certainty_units_out()
    {
        // Rows at 0, 2, 4 and 5 have y/π = 2, 8, 4 and 20. The certain unit at 3 would be the nearest to two of them.
        var frame = new FrameBuilder(9)
            .Add("p", [0.5, 0.5, 0.5, 1, 0.5, 0.5, 0.5, 0.5, 0.5])
            .Add("y", [1, 0, 4, 99, 2, 10, 0, 0, 0.0])
            .Build();
        var sampler = Bundled.Sampler("{type: sampford, probabilities: {type: column, name: p}}", frame, null);
        var (_, variance, freedom) = new Estimating(sampler, frame, variance: "{type: local-mean, neighbours: 1}").On(
            new([0, 2, 3, 4, 5])
        );
        Close(0.5 * ((36 / 2.0) + (1.5 * Math.Pow(8 - (14 / 3.0), 2)) + (256 / 2.0) + (256 / 2.0)), variance);
        Assert.Equal(3, freedom);
    }

    [Fact]
    public void The_size_corrected_variance_carries_the_error_of_a_random_size()
    {
        var sampler = Bundled.Sampler("{type: poisson, probabilities: {type: pps, size: P75}}", Mu284, 60);
        var truth = sampler.Probabilities().Zip(Mu284.Numbers("RMT85"), (p, y) => (1 - p) * y * y / p).Sum();

        // The size term is a chi-squared on one degree, so 20,000 draws give its mean to 1%.
        Close(
            truth,
            new Estimating(sampler, Mu284, variance: "size-corrected")
                .Over(sampler.Draws(20_000), "RMT85")
                .MeanEstimate,
            0.05
        );
        Assert.Contains("size-corrected", new Estimating(sampler, Mu284, variance: "high-entropy").Warnings.Text);
    }

    [Fact]
    public void The_ratio_with_no_column_scales_Horvitz_Thompson_by_the_expected_size_over_the_real_one()
    {
        var sampler = Bundled.Sampler("{type: poisson, probabilities: {type: pps, size: P75}}", Mu284, 30);
        Assert.All(sampler.Draws(5), sample =>
            Close(
                new Estimating(sampler, Mu284).On(sample, "RMT85").Total * 30 / sample.Count,
                new Estimating(sampler, Mu284, "ratio").On(sample, "RMT85").Total
            )
        );
    }

    [Theory]
    [InlineData("sample-mean")]
    [InlineData("horvitz-thompson")]
    [InlineData("hajek")]
    [InlineData("{type: ratio, on: P85}")]
    [InlineData("{type: greg, on: [P85, CS82], categories: REG}")]
    public void A_linear_estimators_weights_give_its_estimate(string estimator)
    {
        var sampler = Bundled.Sampler("{type: pareto, probabilities: {type: pps, size: P75}}", Mu284, 80);
        var (strategy, sample, weights) = (
            new Estimating(sampler, Mu284, estimator),
            sampler.Draws(1)[0],
            new double[80]
        );
        strategy.Estimator.As<ILinearEstimator>().Weights(sample, weights);
        Close(
            strategy.On(sample, "RMT85").Total,
            weights.Zip(sample.Take(Mu284.Numbers("RMT85")), (weight, y) => weight * y).Sum()
        );
        Close(
            weights,
            strategy.Estimator.As<IFixedWeights>() is { } fixedWeights ? sample.Take(fixedWeights.UnitWeights) : weights
        );
    }

    [Fact]
    public void Greg_on_one_category_is_the_post_stratified_estimator()
    {
        var (region, y) = (Mu284.Numbers("REG"), Mu284.Numbers("RMT85"));
        var expected = Srs
            .Units.GroupBy(unit => region[unit])
            .Sum(group => region.Count(value => value == group.Key) * group.Average(unit => y[unit]));
        Close(
            expected,
            new Estimating(Bundled.Sampler("srs", Mu284, 40), Mu284, "{type: greg, categories: REG}")
                .On(Srs, "RMT85")
                .Total
        );
    }

    [Fact]
    public void Greg_refuses_a_category_that_the_sample_misses() =>
        Assert.Contains(
            "of 'REG' is absent",
            Assert
                .Throws<NotApplicableException>(() =>
                    new Estimating(Bundled.Sampler("srs", Mu284, 5), Mu284, "{type: greg, categories: REG}").On(
                        new([0, 1, 2, 30, 31]),
                        "RMT85"
                    )
                )
                .Message
        );

    [Theory]
    [InlineData("horvitz-thompson")]
    [InlineData("{type: greg, on: x}")]
    public void An_offset_of_1e9_leaves_the_standard_error_as_it_was(string estimator)
    {
        double Variance(double offset)
        {
            var frame = new FrameBuilder(284)
                .Add("x", Mu284.Numbers("P85").Select(x => x + offset))
                .Add("y", Mu284.Numbers("RMT85").Select(y => y + offset))
                .Build();
            return new Estimating(Bundled.Sampler("srs", frame, 40), frame, estimator).On(Srs).Variance;
        }

        Close(Variance(0), Variance(1e9), 1e-7);
    }

    [Theory]
    [InlineData("sen-yates-grundy")]
    [InlineData("horvitz-thompson")]
    [InlineData("with-replacement")]
    [InlineData("high-entropy")]
    [InlineData("local-mean")]
    [InlineData("size-corrected")]
    public void One_random_unit_gives_no_variance_and_a_census_gives_zero(string variance)
    {
        var frame = Sized(10, 20, 100);
        Estimating At(int n) => new(Bundled.Sampler($"{{type: sampford, {Pps}}}", frame, n), frame, variance: variance);
        Assert.Contains("only one unit", Assert.Throws<NotApplicableException>(() => At(2).On(new([1, 2]))).Message);
        Assert.Equal(0, At(3).On(new([0, 1, 2])).Variance);
    }

    [Theory]
    [InlineData("{type: largest, size: size}", "horvitz-thompson", null, "purposive")]
    [InlineData("{type: largest, size: size}", "sample-mean", "high-entropy", "purposive")]
    [InlineData("poisson", null, "sen-yates-grundy", "fixed sample size")]
    [InlineData("chromy", null, "sen-yates-grundy", "joint inclusion probabilities")]
    [InlineData("pps-with-replacement", null, "high-entropy", "without replacement")]
    [InlineData($"{{type: sampford, {Pps}}}", null, "simple-random", "equal probabilities")]
    [InlineData("srs", null, "stratified", "design with strata")]
    public void A_method_that_does_not_suit_the_design_says_why(
        string design,
        string? estimator,
        string? variance,
        string reason
    ) =>
        Assert.Contains(
            reason,
            Assert
                .Throws<NotApplicableException>(() =>
                    new Estimating(Bundled.Sampler(design, Skewed, 5), Skewed, estimator, variance)
                )
                .Message
        );

    [Fact]
    public void A_unit_of_size_zero_brings_a_warning_and_ends_the_claim_to_be_unbiased()
    {
        var strategy = new Estimating(Bundled.Sampler($"{{type: sampford, {Pps}}}", Skewed, 5), Skewed);
        Assert.Contains("1 of the 12 units can never be drawn", strategy.Warnings.Text);
        Assert.False(strategy.Estimator.IsDesignUnbiased);
    }
}
