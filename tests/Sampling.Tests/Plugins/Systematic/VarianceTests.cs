using Sampling.Engine;

namespace Sampling.Tests.Plugins.Systematic;

/// <summary>Tables are those of Naidoo (2013).</summary>
public class VarianceTests
{
    [Theory]
    [InlineData("mlss", null, null)]
    [InlineData("{type: mbmss, starts: 3}", null, null)]
    [InlineData("{type: multiple-start, of: rbmss}", null, null)]
    [InlineData("{type: rbmss, starts: 3, remainder-starts: 2}", null, null)]
    [InlineData("{type: mlss, replacement: true}", null, null)]
    [InlineData("{type: multiple-start, of: css, starts: 3, replacement: true}", null, null)]
    [InlineData("brs", null, "sen-yates-grundy")]
    [InlineData("bmrs", null, null)]
    [InlineData("ebmrs", null, "sen-yates-grundy")]
    [InlineData("npss", null, "sen-yates-grundy")]
    [InlineData("npss", null, "horvitz-thompson")]
    [InlineData("pss", null, null)]
    [InlineData("pss", "horvitz-thompson", "wu")]
    [InlineData("pss", "sample-mean", "sen-yates-grundy")]
    [InlineData("{type: pss, systematic: 2}", "{type: pss, beta: 0.2}", "{type: wu, lambda: 3}")]
    public void A_variance_estimator_that_claims_to_be_unbiased_is(
        string design,
        string? estimatorId,
        string? varianceId
    )
    {
        foreach (
            var (count, _, sampler) in Lists
                .SmallCases(design, 18)
                .Where(entry => entry.Sampler.As<IJointProbabilities>().AllPairsPossible)
        )
        {
            var values = Lists.Noise(count, count);
            var (estimator, variance) = sampler.Methods(count, estimatorId, varianceId);
            PointEstimate Estimate(Sample sample) => estimator.Estimate(sample, sample.Take(values));

            Assert.True(variance.IsDesignUnbiased);
            Assert.Equal(values.Sum(), sampler.Expect(sample => Estimate(sample).Total), 1e-9);
            Assert.Equal(
                sampler.Expect(sample => Math.Pow(Estimate(sample).Total - values.Sum(), 2)),
                sampler.Expect(sample => variance.Estimate(sample, Estimate(sample)).Variance),
                1e-7
            );
        }
    }

    [Theory]
    [InlineData("{type: stratified, by: half, within: mlss}", 8, "replicate")]
    [InlineData("{type: stratified, by: half, within: pss}", 6, "wu")]
    [InlineData("{type: cluster, by: triple, clusters: 2, select: mlss, within: srs}", 4, "replicate")]
    [InlineData(
        "{type: cluster, by: triple, clusters: 2, select: {type: mlss, replacement: true}, within: srs}",
        4,
        "replicate"
    )]
    public void An_unbiased_variance_stays_so_through_strata_and_stages(string design, int size, string id)
    {
        var (sampler, estimate, variance) = Composed(design, size, id);
        var values = Lists.Noise(12, 1);

        Assert.Equal(
            sampler.Expect(sample => Math.Pow(estimate(sample, values).Total - values.Sum(), 2)),
            sampler.Expect(sample => variance.Estimate(sample, estimate(sample, values)).Variance),
            1e-7
        );
    }

    [Fact]
    public void Differences_are_not_taken_across_strata()
    {
        var (sampler, estimate, variance) = Composed("{type: stratified, by: half, within: lss}", 6, "v3");
        var sample = sampler.Draw(new RandomSource(1));

        Assert.Equal(0, variance.Estimate(sample, estimate(sample, [1, 1, 1, 1, 1, 1, 9, 9, 9, 9, 9, 9])).Variance);
    }

    [Fact]
    public void Wus_estimate_is_the_squared_gap_between_the_parts_at_the_least_safe_weight()
    {
        var sampler = Lists.Prepare("{type: pss, systematic: 4}", 20, 7);
        var (estimator, variance) = sampler.Methods(20, "{type: pss, beta: 0.4}");
        var sample = sampler.Draw(new RandomSource(1));
        var values = sample.Take(Lists.Noise(20, 1));
        double Mean(string part) => values.Where((_, row) => sample.Column("part")[row] == part).Average();

        var (estimate, degrees) = variance.Estimate(sample, estimator.Estimate(sample, values));

        Assert.Equal(Math.Pow(20 * 0.4 * (Mean("systematic") - Mean("random")), 2), estimate, 1e-8);
        Assert.Equal(1, degrees, 1e-9);
    }

    // For b = 3, k = 5 and n = 20, so that b²k² = 225, and with p = 2.
    [Theory]
    [InlineData("v1", 225 * 20 * 21 / 12.0)]
    [InlineData("v2", 225 / 2.0)]
    [InlineData("v3", 225 / 2.0)]
    [InlineData("v4", 0)]
    [InlineData("v5", 0)]
    [InlineData("v6", 0)]
    [InlineData("v7", 225 * 20 * 3 / 12.0)]
    public void Under_a_linear_trend_the_expectations_are_those_of_Table_6_1(string id, double trendPart)
    {
        Assert.Equal(trendPart, PerUnit(id, [.. Enumerable.Range(0, 20).Select(j => 7 + (3.0 * (2 + (5 * j))))]), 1e-8);

        // A quadratic form's expectation under independent errors of variance 1 is its trace.
        Assert.Equal(
            1,
            Enumerable
                .Range(0, 20)
                .Sum(one => PerUnit(id, [.. Enumerable.Range(0, 20).Select(j => j == one ? 1.0 : 0)])),
            1e-12
        );
    }

    // For v3 the thesis prints 0.0500 in the first column and repeats v2's 0.243 in the last. Its own formula (Table
    // 6.3) gives these.
    [Theory]
    [InlineData("random-order", 35.000, 1.046, 0.050, 0.965)]
    [InlineData("paired-differences", 0.500, 0.022, 0.013, 0.243)]
    [InlineData("successive-differences", 0.500, 0.020, 0.008, 0.236)]
    [InlineData("second-differences", 0.000, 0.000, 0.001, 0.073)]
    [InlineData("five-point-contrast", 0.000, 0.000, 0.001, 0.034)]
    [InlineData("nine-point-contrast", 0.000, 0.000, 0.000, 0.013)]
    [InlineData("split-sample", 5.000, 0.177, 0.022, 0.206)]
    public void Under_stratum_effects_the_biases_are_those_of_Table_6_4(string id, params double[] printed) =>
        Assert.All(StratumMeans().Zip(printed), pair => Assert.Equal(pair.Second, PerUnit(id, pair.First), 0.0006));

    [Fact]
    public void On_a_sample_with_the_expected_moments_v8_has_the_relative_bias_of_Table_6_4()
    {
        // The thesis prints −0.670 for the first, where its formula (Table 6.3) gives −0.672.
        foreach (var (means, printed) in StratumMeans().Zip([-0.672, -0.396, -0.239, -0.373]))
        {
            // Noise in every second unit, with variance 100, that adds nothing to the mean or to any product of
            // neighbours.
            double[] centred = [0, .. means.Select(mean => mean - means.Average()), 0];
            var constraints = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(3, 10, (row, half) => row == 0
                    ? 1
                : row == 1 ? centred[(2 * half) + 1]
                : centred[2 * half] + centred[(2 * half) + 2]);
            var noise = constraints.Kernel()[^1] * Math.Sqrt(100 * 19);

            Assert.Equal(
                printed,
                (PerUnit("v8", [.. means.Select((mean, j) => mean + (j % 2 == 0 ? noise[j / 2] : 0))]) / 100) - 1,
                0.0006
            );
        }
    }

    [Theory]
    [InlineData("v3", 1, "at least 2")]
    [InlineData("v6", 8, "at least 9")]
    [InlineData("v7", 5, "equal subsamples")]
    [InlineData("replicate", 10, "multiple-start")]
    [InlineData("wu", 10, "partially-systematic")]
    public void A_variance_that_the_sample_cannot_give_is_refused(string id, int size, string advice) =>
        Assert.Contains(
            advice,
            Assert
                .Throws<NotApplicableException>(() => Lists.Prepare("lss", 40, size).Methods(40, variance: id))
                .Message
        );

    [Fact]
    public void A_census_has_no_variance_and_a_centered_sample_has_some()
    {
        double Variance(string design, int size)
        {
            var sampler = Lists.Prepare(design, 15, size);
            var (estimator, variance) = sampler.Methods(15, variance: "v3");
            var sample = sampler.Draw(new RandomSource(1));
            return variance
                .Estimate(sample, estimator.Estimate(sample, [.. sample.Units.Select(unit => (double)unit)]))
                .Variance;
        }

        Assert.Equal(0, Variance("lss", 15));
        Assert.Equal(15 * 15 * ((1 / 5.0) - (1 / 15.0)) * 9 / 2, Variance("cess", 5), 1e-9);
    }

    private static (
        ISampler Sampler,
        Func<Sample, ImmutableArray<double>, PointEstimate> Estimate,
        IPreparedVariance Variance
    ) Composed(string design, int size, string id)
    {
        IEnumerable<string> Labels(int length) => Enumerable.Range(0, 12).Select(unit => $"{unit / length}");
        var frame = new FrameBuilder(12).Add("half", Labels(6)).Add("triple", Labels(3)).Build();
        var context = new EstimationContext(frame, Bundled.Sampler(design, frame, size));
        var estimator = Bundled.Create<IEstimator>(context.Sampler.DefaultEstimator()).Prepare(context);
        return (
            context.Sampler,
            (sample, values) => estimator.Estimate(sample, sample.Take(values)),
            Bundled.Create<IVarianceEstimator>(id).Prepare(context with { Estimator = estimator })
        );
    }

    private static IEnumerable<double[]> StratumMeans() =>
        new Func<int, double>[] { j => j, j => Math.Sqrt(j), j => 1.0 / j, j => Math.Log(j) + Math.Sin(j) }.Select(
            mean => Enumerable.Range(1, 20).Select(mean).ToArray()
        );

    // The estimated variance of the mean of 20 units out of 100, over 1/n − 1/N.
    private static double PerUnit(string id, double[] values)
    {
        var sampler = Lists.Prepare("lss", 100, 20);
        var (estimator, variance) = sampler.Methods(100, variance: id);
        var sample = sampler.Draw(new RandomSource(1));
        return variance.Estimate(sample, estimator.Estimate(sample, values)).Variance / (100 * 100 * 0.04);
    }
}
