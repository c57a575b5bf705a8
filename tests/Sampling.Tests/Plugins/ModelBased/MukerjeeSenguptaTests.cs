using MathNet.Numerics.LinearAlgebra;

namespace Sampling.Tests.Plugins.ModelBased;

public class MukerjeeSenguptaTests
{
    private const string Id = "mukerjee-sengupta";

    [Fact]
    public void The_design_reaches_each_reference_optimum_and_proves_it() =>
        Assert.All(Cases.Correlated["mukerjee_sengupta"].AsArray(), reference =>
        {
            var (model, notes) = (
                Cases.Series((int)reference["N"], Cases.Table(reference), "{intercept: 0}"),
                new Notes()
            );
            var sampler = Cases.Design(Id, model, (int)reference["n"], notes);
            Assert.InRange(
                notes["objective"],
                (double)reference["lower_bound"],
                (double)reference["objective"] * (1 + 1e-10)
            );
            Assert.InRange(notes["lower_bound"], notes["objective"] * (1 - 1e-9), notes["objective"]);
            Close((double)reference["expected_variance_of_total"], notes["expected_variance_of_total"], 1e-8);
            Close((double)reference["expected_variance_of_total"], ExpectedVariance(model, sampler, Id), 1e-8);
            Close(reference["lambda"].Numbers(), Multipliers(model, sampler), 1e-4);
            Assert.Empty(notes.Warnings);
        });

    [Theory]
    [InlineData(Id, "{intercept: 2, size: 1}")]
    [InlineData("linear-systematic", "{intercept: 2, size: 1}")]
    [InlineData("srs", "{intercept: 0}")]
    public void The_estimator_is_design_unbiased_for_any_values(string design, string mean)
    {
        var model = Bundled.Model(
            Cases.Frame("list", 12),
            $"{{mean: {mean}, variance: {{size: size}}, correlation: {{type: ar1, phi: 0.6}}}}"
        );
        var (sampler, y) = (
            Cases.Design(design, model, 3),
            ImmutableArray.CreateRange(Enumerable.Range(0, 12).Select(unit => Math.Exp(Math.Sin(5 * unit))))
        );
        var estimator = Bundled.Create<IEstimator>(Id).Prepare(Cases.Context(model, sampler));
        Close(
            y.Sum(),
            sampler
                .As<IEnumerableSupport>()
                .Support()
                .Sum(entry => entry.Probability * estimator.Estimate(entry.Sample, entry.Sample.Take(y)).Total),
            1e-12
        );
        Assert.Equal(mean == "{intercept: 0}", estimator.As<ILinearEstimator>() is not null);
    }

    [Theory]
    [InlineData("{type: ar1, phi: 0.7}")]
    [InlineData("{type: spherical, range: 9, nugget: 0.1}")]
    [InlineData("{type: arma, ar: [-0.6], ma: [0.2]}")]
    public void Generated_columns_leave_no_sample_that_would_improve_the_design(string correlation)
    {
        var (model, notes) = (Cases.Series(21, correlation), new Notes());
        var (lambda, dense) = (Multipliers(model, Cases.Design(Id, model, 4, notes)), Plain.Covariance(model));
        var greatest = Plain
            .Samples(21, 4)
            .Max(units =>
            {
                var own = Vector<double>.Build.DenseOfEnumerable(units.Select(unit => lambda[unit]));
                return own * Plain.Part(dense, units).Solve(own);
            });
        Close(lambda.Sum(), greatest, 1e-5);
        Close(lambda.Sum(), notes["lower_bound"], 1e-8);
    }

    [Theory]
    [InlineData("{type: ar1, phi: 0.7}", true)]
    [InlineData("{type: ar1, phi: -0.6}", true)]
    [InlineData("{type: gaussian, range: 3.5}", false)]
    [InlineData("{type: arma, ar: [-0.6], ma: [0.2]}", false)]
    public void At_N_100_no_rival_design_does_better_with_a_linear_unbiased_estimator(string correlation, bool proven)
    {
        var (model, notes) = (Cases.Series(100, correlation, "{intercept: 0}"), new Notes());
        var ours = ExpectedVariance(model, Cases.Design(Id, model, 10, notes), Id);
        Close(notes["expected_variance_of_total"], ours, 1e-7);
        Assert.Equal(proven, notes.Figures.ContainsKey("lower_bound"));
        Assert.True(!proven || notes["lower_bound"] > notes["objective"] * (1 - 1e-8));
        foreach (
            var rival in new[]
            {
                "linear-systematic",
                "balanced-systematic",
                "modified-systematic",
                "{type: multiple-start, starts: 2}",
            }
        )
        {
            Assert.All(new[] { Id, "horvitz-thompson" }, estimator =>
                Assert.True(
                    ours <= ExpectedVariance(model, Cases.Design(rival, model, 10), estimator) * (1 + 1e-9),
                    rival
                )
            );
        }

        // Simple random sampling has N(N − n)/n times the expected variance between the units.
        Assert.True(ours < 900 * (100 - (Plain.Covariance(model).RowSums().Sum() / 100)) / 99);
    }

    private static double ExpectedVariance(Superpopulation model, ISampler sampler, string estimator)
    {
        var (linear, dense) = (
            Bundled.Create<IEstimator>(estimator).Prepare(Cases.Context(model, sampler)).As<ILinearEstimator>(),
            Plain.Covariance(model)
        );
        return sampler
            .As<IEnumerableSupport>()
            .Support()
            .Sum(entry =>
            {
                var weights = new double[entry.Sample.Count];
                linear.Weights(entry.Sample, weights);
                return entry.Probability * Plain.Mse(model, dense, entry.Sample.Units, weights);
            });
    }

    private static Vector<double> Multipliers(Superpopulation model, ISampler sampler)
    {
        var dense = Plain.Covariance(model);
        var phi = Matrix<double>.Build.Dense(dense.RowCount, dense.RowCount);
        foreach (var (sample, probability) in sampler.As<IEnumerableSupport>().Support())
        {
            foreach (var (i, j, entry) in Plain.Part(dense, sample.Units).Inverse().EnumerateIndexed())
            {
                phi[sample.Units[i], sample.Units[j]] += probability * entry;
            }
        }

        return phi.Solve(Vector<double>.Build.Dense(dense.RowCount, 1));
    }
}
