using Sampling.Engine;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Runs;

namespace Sampling.Tests.Engine.Analysis;

public class ExactErrorTests
{
    private static readonly Frame Eight = Studies.List(3, 9, 4, 12, 7, 1, 15, 6);

    [Theory]
    [InlineData("srs", "sample-mean")]
    [InlineData("{type: sampford, probabilities: {type: pps, size: size}}", "horvitz-thompson")]
    [InlineData("{type: sampford, probabilities: {type: pps, size: size}}", "sample-mean")]
    [InlineData("{type: poisson, probabilities: {type: pps, size: size}}", "horvitz-thompson")]
    [InlineData("{type: multiple-start, replacement: true}", "hansen-hurwitz")]
    [InlineData("partially-systematic", "{type: partially-systematic, beta: 0.3}")]
    public void Joint_probabilities_give_the_error_of_a_full_enumeration(string design, string estimator)
    {
        var model = Bundled.Model(
            Eight,
            "{mean: {intercept: 2, y: 1}, variance: {scale: 3, size: size}, correlation: {type: ar1, phi: -0.4}}"
        );
        var sampler = Bundled.Sampler(design, Eight, 4);
        var prepared = Bundled.Create<IEstimator>(estimator).Prepare(new(Eight, sampler));
        foreach (var population in new[] { Population.Known(Eight, "y"), Population.Under(model) })
        {
            double mse = 0,
                bias = 0;
            foreach (var (sample, probability) in sampler.As<IEnumerableSupport>().Support())
            {
                // The error is a′y, where a is found by estimating each unit's indicator.
                double[] a =
                [
                    .. Enumerable
                        .Range(0, 8)
                        .Select(unit =>
                            prepared.Estimate(sample, [.. sample.Units.Select(other => other == unit ? 1.0 : 0)]).Total
                            - 1
                        ),
                ];
                var mean = a.Select((weight, unit) => weight * population.Means[unit]).Sum();
                var variance = population.IsKnown
                    ? 0
                    : a.SelectMany((first, i) => a.Select((second, j) => first * second * model.Covariance(i, j)))
                        .Sum();
                (mse, bias) = (mse + (probability * (variance + (mean * mean))), bias + (probability * mean));
            }

            var tally = WeightMoments.Of(sampler, prepared).Error(population, default);
            Close(mse, tally.SquaredError.Mean(), 1e-10);
            Assert.Equal(bias, tally.Error.Mean(), 1e-10);
        }
    }

    [Theory]
    [InlineData(true, false, "exact")]
    [InlineData(false, true, "exact")]
    [InlineData(false, false, "simulated")]
    public void A_design_from_elsewhere_is_exact_through_either_capability(bool lists, bool knowsPairs, string method)
    {
        var row = Studies.Row(
            Population.Known(Eight, "y"),
            new("halves", Studies.Foreign<IDesign>(new Halves(lists, knowsPairs), "srs")),
            4
        );

        // The halves sum to 28 and 29, so every estimate is off by 1.
        Assert.Equal((method, 1), (row.Method, Math.Round(row.Mse, 9)));
    }

    [Fact]
    public void A_design_whose_listed_probabilities_do_not_sum_to_one_is_blamed() =>
        Assert.Contains(
            "sum to 0.8",
            Assert
                .Throws<PluginException>(() =>
                    Studies.Row(
                        Population.Known(Eight, "y"),
                        new("halves", Studies.Foreign<IDesign>(new Halves(true, false, 0.4), "srs")),
                        4
                    )
                )
                .Message
        );

    [Fact]
    public void An_estimator_that_is_not_linear_is_simulated_under_a_model()
    {
        var strategy = new Strategy(
            "first",
            Bundled.Registry.Builder.Configure<IDesign>("lss"),
            Studies.Foreign<IEstimator>(new FirstValue(), "sample-mean")
        );

        var row = Studies.Row(
            Population.Under(Bundled.Model(Eight, "{mean: {intercept: 9}, variance: 2}")),
            strategy,
            2,
            20_000
        );

        // 8y₁ − Σy has the variance (7² + 7)σ², and as a Gaussian its square has a coefficient of variation of √2.
        Assert.Equal("simulated", row.Method);
        Assert.Equal(112, row.Mse, 4 * row.MseStandardError);
        Close(112 * Math.Sqrt(2 / 20_000.0), row.MseStandardError, 0.1);
    }

    [Fact]
    public void Simple_random_and_Poisson_sampling_are_exact_on_a_frame_too_long_for_its_pairs()
    {
        const double Units = 200_000,
            Size = 100;
        var rows = Studies.Rows(
            """
            frame: {units: 200000}
            model: {mean: {position: 0.001}, variance: 9}
            compare: {n: 100, statistic: mean, coverage: false, strategies: [srs, srs-with-replacement, {design: poisson, estimator: horvitz-thompson}]}
            """
        );
        double spread = 1e-6 * ((Units * Units) - 1) / 12,
            meanSquare = spread + (1e-6 * (Units + 1) * (Units + 1) / 4);

        Assert.All(rows, row => Assert.Equal("exact", row["method"]));
        Close(((1 / Size) - (1 / Units)) * (9 + (spread * Units / (Units - 1))), rows[0].Number("mse"), 1e-9);
        Close((spread + (9 * (Units - 1) / Units)) / Size, rows[1].Number("mse"), 1e-9);
        Close(((1 / Size) - (1 / Units)) * (9 + meanSquare), rows[2].Number("mse"), 1e-9);
    }

    [Fact]
    public void Values_near_a_billion_lose_no_accuracy()
    {
        double[] values = [.. Enumerable.Range(0, 60).Select(unit => (double)(unit * unit % 17))];
        const string Study =
            "compare: {n: 20, variable: y, strategies: [srs, srs-with-replacement, lss, pss, one-per-block]}";

        Assert.All(
            Studies
                .Rows(Study, Studies.List(values))
                .Zip(Studies.Rows(Study, Studies.List([.. values.Select(value => value + 1e9)]))),
            pair =>
            {
                Assert.Equal(("exact", "0"), (pair.Second["method"], pair.Second["bias"]));
                Close(pair.First.Number("mse"), pair.Second.Number("mse"), 1e-6);
            }
        );
    }

    [Fact]
    public void A_census_has_no_error_and_full_coverage() =>
        Assert.All(
            Studies.Rows("compare: {n: 3, variable: y, strategies: [srs, lss, scps]}", Studies.List(0.1, 0.7, 0.2)),
            row => Assert.Equal(("0", "0", "1"), (row["mse"], row["bias"], row["coverage"]))
        );

    [Fact]
    public void A_strategy_that_assumes_a_wrong_model_is_judged_under_the_true_one()
    {
        var rows = Studies.Rows(
            """
            frame: {units: 30}
            model: {correlation: {type: ar1, phi: 0.9}}
            compare:
              n: 5
              strategies:
                - {name: mean, design: lss, estimator: sample-mean}
                - {name: right, design: lss, estimator: blup}
                - {name: wrong, design: lss, estimator: blup, model: {correlation: independent}}
            """
        );

        // The predictor that assumes independence is the sample mean.
        Assert.Equal(1, rows[2].Number("relative_mse"), 1e-10);
        Assert.InRange(rows[1].Number("relative_mse"), 0.5, 0.99);
    }

    [Fact]
    public void A_row_says_when_it_depends_on_a_mean_that_the_model_leaves_unstated() =>
        Assert.Equal(
            [false, true],
            Studies
                .Rows("frame: {units: 30}\nmodel: {}\ncompare: {n: 5, coverage: false, strategies: [srs, poisson]}")
                .Select(row => row["note"].Contains("unstated", StringComparison.Ordinal))
        );

    [Theory]
    [InlineData("auto", "", 1e-10)]
    [InlineData("simulate", "", 1e-10)]
    [InlineData("auto", ", model: {variance: 1}", 0.03)]
    public void Individual_errors_under_simple_random_sampling_have_their_closed_form(
        string method,
        string assumed,
        double tolerance
    )
    {
        var rows = Studies.Rows(
            $$"""
            frame: {units: 12}
            model: {variance: 5}
            compare: {n: 4, method: {{method}}, replicates: 8000, coverage: false, individual: true, strategies: [{design: srs, estimator: blup{{assumed}}}, srs]}
            """
        );

        // Zhang and Thomsen (2005), section 2.2: (1 − π)σ²(1 + 1/n) for every unit. Simulated errors have a relative
        // standard error of 0.02 each.
        Close(8 / 12.0 * 5 * 1.25, rows[0].Number("individual_mse"), tolerance);
        Assert.InRange(rows[0].Number("individual_cv"), 0, 1.5 * tolerance);
        Assert.Equal(
            ("", true),
            (rows[1]["individual_mse"], rows[1]["note"].Contains("does not predict", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void The_individual_errors_of_a_fixed_sample_vary_as_the_units_left_out_do()
    {
        var row = Studies.Rows(
            "frame: {units: 9}\nmodel: {variance: 3}\ncompare: {n: 3, individual: true, strategies: [{design: cess, estimator: blup}]}"
        )[0];

        // Six units err by 3(1 + 1/3) = 4 and three by 0.
        Assert.Equal(8 / 3.0, row.Number("individual_mse"), 1e-10);
        Assert.Equal(2 / (8 / 3.0), row.Number("individual_cv"), 1e-10);
    }

    private sealed class Halves(bool lists, bool knowsPairs, double chance = 0.5)
        : IDesign,
            ISampler,
            IInclusionProbabilities,
            IJointProbabilities,
            IEnumerableSupport
    {
        public SamplerTraits Traits => new() { FixedSize = 4 };

        public ImmutableArray<double> InclusionProbabilities => [.. Enumerable.Repeat(0.5, 8)];

        public bool AllPairsPossible => false;

        public double SupportSize => 2;

        public ISampler Prepare(DesignContext context) => this;

        public T As<T>()
            where T : class =>
            (typeof(T) == typeof(IEnumerableSupport) && !lists)
            || (typeof(T) == typeof(IJointProbabilities) && !knowsPairs)
                ? null
                : this as T;

        public Sample Draw(RandomSource random) => Support().ElementAt(random.Next(2)).Sample;

        public double JointProbability(int first, int second) => first / 4 == second / 4 ? 0.5 : 0;

        public IEnumerable<(Sample Sample, double Probability)> Support() =>
            [(new([0, 1, 2, 3]), chance), (new([4, 5, 6, 7]), chance)];
    }

    private sealed class FirstValue : IEstimator, IPreparedEstimator
    {
        public IPreparedEstimator Prepare(EstimationContext context) => this;

        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values) => new(8 * values[0], []);
    }
}
