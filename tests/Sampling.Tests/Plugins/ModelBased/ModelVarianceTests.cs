using Sampling.Engine;
using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Tests.Plugins.ModelBased;

public class ModelVarianceTests
{
    [Fact]
    public void The_sample_mean_has_the_reference_error_for_all_56_samples_of_Table_1b()
    {
        var table = Cases.Correlated["table_1b"];
        var (model, cells) = (Cases.Series(8, Cases.Table(table)), table["mse_of_total"].AsArray());
        Assert.Equal(56, cells.Count);
        Assert.All(cells, cell =>
            Close((double)cell["mse"], OfMean(model, new(cell["sample"].Units()), [0, 1, 0]).Variance, 0, 1e-8)
        );
    }

    [Fact]
    public void A_trend_adds_its_squared_bias_from_given_or_estimated_coefficients()
    {
        var (given, sample) = (
            Cases.Series(20, "{type: ar1, phi: 0.4}", "{intercept: 5, position: 2}"),
            new Sample([0, 1, 5, 8])
        );
        var expected = Plain.Mse(given, Plain.Covariance(given), sample.Units, [5, 5, 5, 5]);
        double[] onTheLine = [7, 9, 17, 23];
        Close(expected, OfMean(given, sample, onTheLine).Variance);
        Close(
            expected,
            OfMean(Cases.Series(20, "{type: ar1, phi: 0.4}", "[intercept, position]"), sample, onTheLine).Variance
        );
    }

    [Fact]
    public void A_domain_of_an_expansion_estimator_has_the_error_of_its_own_total()
    {
        // Two of the domain's four independent units have the weight 5: errors 4, 4, −1, −1, and a bias of 6 times the
        // mean.
        var model = Cases.Series(20, "independent", "{intercept: 0.5}");
        Close(34 + 9, OfMean(model, new([0, 1, 5, 8]), [0, 1, 0, 1], domain: [0, 1, 2, 3]).Variance);
    }

    [Fact]
    public void An_estimated_scale_gives_the_textbook_variance_of_independent_units()
    {
        var estimate = OfMean(
            Cases.Series(20, "independent"),
            new([0, 1, 5, 8]),
            [2, 4, 6, 12],
            "{type: model, scale: estimated}"
        );
        Close(20 * 20 * (1 - (4 / 20.0)) * (56 / 3.0) / 4, estimate.Variance);
        Assert.Equal(3, estimate.DegreesOfFreedom);
    }

    [Fact]
    public void A_variance_that_the_sample_contradicts_gives_a_warning_and_a_plausible_one_does_not()
    {
        var (model, notes) = (Cases.Series(20, "independent"), new Notes());
        OfMean(model, new([0, 1, 5, 8]), [1, -1, 2, 0], notes: notes);
        Assert.Empty(notes.Warnings);
        OfMean(model, new([0, 1, 5, 8]), [100, -100, 200, 0], notes: notes);
        notes.Warned("too small");
    }

    [Fact]
    public void A_purposive_sample_has_no_weights_defaults_to_the_model_and_refuses_design_based_methods()
    {
        using var scratch = new Scratch();
        scratch.CopyData("lynx.csv");
        const string config =
            "seed: 1\nframe: lynx.csv\ndraw: {n: 6, design: equally-spaced}\nestimate: {variables: [trapped]}";
        scratch.Run("run", config).Ends(0, "purposive", "there is no `model`");
        Assert.All(scratch.Csv("sample.csv"), row => Assert.Equal("", row["weight"]));
        Assert.All(scratch.Csv("estimates.csv"), row =>
            Assert.Equal(("blup", "model"), (row["estimator"], row["variance_estimator"]))
        );
        scratch.Run("run", config, "--set", "estimate.estimator=horvitz-thompson").IsRefused("purposive");
        scratch
            .Run(
                "run",
                config,
                "--set",
                "estimate.estimator=sample-mean",
                "--set",
                "estimate.variance=with-replacement"
            )
            .IsRefused("purposive");
        scratch.Run("run", config, "--set", "estimate.estimator=sample-mean").Succeeds();
    }

    private static VarianceEstimate OfMean(
        Superpopulation model,
        Sample sample,
        double[] values,
        string variance = "model",
        Notes notes = null,
        ImmutableArray<int>? domain = null
    )
    {
        var context = Cases.Context(model, Cases.Design("equally-spaced", model, sample.Count), notes);
        var mean = Bundled.Create<IEstimator>("sample-mean").Prepare(context);
        return Bundled
            .Create<IVarianceEstimator>(variance)
            .Prepare(context with { Estimator = mean })
            .Estimate(sample, mean.Estimate(sample, values) with { Values = [.. values], Domain = domain });
    }
}
