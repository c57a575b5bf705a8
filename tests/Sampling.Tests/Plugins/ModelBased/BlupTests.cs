using Sampling.Engine;

namespace Sampling.Tests.Plugins.ModelBased;

public class BlupTests
{
    [Fact]
    public void The_papers_examples_have_the_reference_predictions_and_errors() =>
        Assert.All(Cases.Correlated["blup_of_mean"].AsArray(), example =>
        {
            var (y, sample) = (example["y"].Numbers(), new Sample(example["sample"].Units()));
            var estimate = Cases
                .Blup(Cases.Series(y.Length, Cases.Table(example)))
                .Estimate(sample, sample.Take([.. y]));
            Close((double)example["estimate"], estimate.Total / y.Length, 1e-12);
            Close((double)example["mse"], estimate.ModelMse.Value / y.Length / y.Length, 1e-12);
        });

    [Fact]
    public void The_Meuse_prediction_from_a_config_is_the_reference()
    {
        using var scratch = new Scratch();
        var reference = Repository.Reference("prediction.json")["meuse_blup"];
        scratch.CopyData("meuse.csv");
        scratch.Write("sites.csv", "site\n" + string.Join('\n', reference["sites"].Units().Select(unit => unit + 1)));
        scratch
            .Run(
                "estimate",
                """
                frame: {path: meuse.csv, id: site, coordinates: [x, y]}
                model: {mean: [intercept, dist], variance: 112000, correlation: {type: exponential, range: 360, nugget: 0.1}}
                draw: {n: 31, design: srs}
                estimate: {variables: [zinc], sample: sites.csv, estimator: blup}
                """
            )
            .Succeeds();
        var total = scratch.Csv("estimates.csv").Single(row => row["statistic"] == "total");
        Close((double)reference["total"], total.Number("estimate"), 1e-10);
        Close((double)reference["standard_error"], total.Number("standard_error"), 1e-10);
        Assert.Equal("model", total["variance_estimator"]);
    }

    [Theory]
    [MemberData(nameof(Cases.Structures), MemberType = typeof(Cases))]
    public void Totals_domains_and_units_are_predicted_as_by_dense_kriging(string layout, string correlation)
    {
        var (model, random) = (Cases.Rich(layout, 70, correlation), new RandomSource(6));
        var (blup, dense, sample) = (Cases.Blup(model), Plain.Covariance(model), new Sample(random.Choose(70, 14)));
        double[] values = [.. sample.Units.Select(_ => 10 + random.NextGaussian())],
            weights = new double[14],
            predictions = new double[70],
            errors = new double[70];
        void Check(Func<int, bool> inTarget, double prediction, double mse)
        {
            var expected = Plain.Blup(model, dense, sample.Units, unit => inTarget(unit) ? 1 : 0);
            Close(expected.Weights.Zip(values, (weight, value) => weight * value).Sum(), prediction);
            Close(expected.Mse, mse, absolute: 1e-10);
        }

        var total = blup.Estimate(sample, values);
        Check(_ => true, total.Total, total.ModelMse.Value);
        blup.As<ILinearEstimator>().Weights(sample, weights);
        Close(Plain.Blup(model, dense, sample.Units, _ => 1).Weights, weights);

        var domain = blup.As<IDomainEstimator>()
            .Estimate(sample, values, [.. Enumerable.Range(0, 70).Where(unit => unit % 3 == 0)]);
        Check(unit => unit % 3 == 0, domain.Total, domain.ModelMse.Value);

        blup.As<IUnitPredictor>().Predict(sample, values, predictions, errors);
        Assert.All(Enumerable.Range(0, 70), unit => Check(other => other == unit, predictions[unit], errors[unit]));
    }

    [Fact]
    public void A_large_clustered_register_has_the_closed_forms_of_Zhang_and_Thomsen()
    {
        const int clusters = 434,
            size = 1000,
            visited = 100,
            taken = 300;
        const double rho = 0.05,
            tau = 1 / (1 + ((taken - 1) * rho)),
            left = size - taken;
        var frame = new FrameBuilder(clusters * size)
            .Add("cluster", Enumerable.Range(0, clusters * size).Select(unit => (double)(unit / size)))
            .Build();
        var blup = Cases.Blup(
            Bundled.Model(frame, "{variance: 1, correlation: {type: intracluster, by: cluster, rho: 0.05}}")
        );
        var sample = new Sample([.. Enumerable.Range(0, visited * size).Where(unit => unit % size < taken)]);

        // Sections 4.2 and 4.3, with x = 1 and σ = 1.
        var outside =
            (visited * left * (1 + ((left - 1) * rho))) + ((clusters - visited) * size * (1 + ((size - 1) * rho)));
        var (b, information) = (
            frame.Count - sample.Count - (visited * taken * left * rho * tau),
            visited * taken * tau
        );
        Close(
            outside + (b * b / information) - (information * left * left * rho * rho),
            blup.Estimate(sample, new double[sample.Count]).ModelMse.Value
        );

        var errors = new double[frame.Count];
        blup.As<IUnitPredictor>().MeanSquaredErrors(sample, errors);
        Close(
            [
                0,
                1 + (Math.Pow(1 - (taken * rho * tau), 2) / information) - (taken * rho * rho * tau),
                1 + (1 / information),
            ],
            [errors[0], errors[taken], errors[^1]]
        );
    }

    [Fact]
    public void A_census_is_predicted_exactly_and_a_repeated_unit_counts_once()
    {
        var blup = Cases.Blup(Cases.Series(4, "{type: ar1, phi: 0.5}"));
        var census = blup.Estimate(new([0, 1, 2, 3]), [1, 2, 3, 5]);
        Assert.Equal((11, 0), (census.Total, census.ModelMse.Value));
        var (once, twice) = (blup.Estimate(new([0, 2]), [1, 3]), blup.Estimate(new([0, 2, 2]), [1, 3, 3]));
        Assert.Equal((once.Total, once.ModelMse), (twice.Total, twice.ModelMse));
    }

    [Fact]
    public void Large_offsets_in_a_term_and_in_the_values_cost_no_accuracy()
    {
        PointEstimate With(double termOffset, double valueOffset)
        {
            var frame = new FrameBuilder(50)
                .Add("x", Enumerable.Range(0, 50).Select(unit => termOffset + (unit * 7 % 11)))
                .Build();
            return Cases
                .Blup(Bundled.Model(frame, "{mean: [intercept, x], correlation: {type: ar1, phi: 0.6}}"))
                .Estimate(new([3, 11, 24, 30, 47]), [.. new[] { 1.0, 4, 2, 8, 5 }.Select(y => y + valueOffset)]);
        }

        Close(With(0, 0).Total, With(1e7, 1e9).Total - 50e9, 0, 1e-4);
        Close(With(0, 0).ModelMse.Value, With(1e7, 1e9).ModelMse.Value, 1e-12);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(30)]
    [InlineData(1000)]
    public void A_nearly_singular_system_is_reported_and_still_predicts_a_smooth_population(int range)
    {
        var (model, notes) = (Cases.Series(100, $"{{type: gaussian, range: {range}}}"), new Notes());
        var (blup, sample) = (Cases.Blup(model, notes), new Sample([.. Enumerable.Range(0, 50).Select(i => 2 * i)]));

        // A covariance function is as smooth as the model's own populations.
        ImmutableArray<double> y = [.. Enumerable.Range(0, 100).Select(unit => 3 + model.Covariance(unit, 40))];
        var estimate = blup.Estimate(sample, sample.Take(y));
        notes.Warned("singular");
        Assert.InRange(estimate.ModelMse.Value, 1e-14, 1e-5);
        Assert.Equal(y.Sum(), estimate.Total, Math.Sqrt(estimate.ModelMse.Value));
    }

    [Fact]
    public void A_sample_that_cannot_determine_the_mean_is_refused_by_the_terms_name()
    {
        var frame = new FrameBuilder(6).Add("urban", [0.0, 0, 0, 0, 1, 1]).Build();
        var blup = Cases.Blup(Bundled.Model(frame, "{mean: [intercept, urban]}"));
        Assert.Contains(
            "'urban'",
            Assert.Throws<NotApplicableException>(() => blup.Estimate(new([0, 1, 2]), [1, 2, 3])).Message,
            StringComparison.Ordinal
        );
        Assert.Throws<NotApplicableException>(() => blup.Estimate(new([]), []));
    }
}
