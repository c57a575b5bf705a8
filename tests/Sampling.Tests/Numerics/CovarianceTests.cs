using MathNet.Numerics.LinearAlgebra;
using Sampling.Numerics;

namespace Sampling.Tests.Numerics;

public class CovarianceTests
{
    [Theory]
    [MemberData(nameof(Cases.Structures), MemberType = typeof(Cases))]
    public void Products_and_quadratic_forms_equal_those_of_the_dense_matrix(string layout, string correlation)
    {
        var (model, random) = (Cases.Rich(layout, 900, correlation), new RandomSource(1));
        var (covariance, dense) = (CovarianceMatrix.Of(model), Plain.Covariance(model));
        double[][] vectors =
        [
            .. new[] { 1, 1e-9, 1e6 }.Select(size =>
                Enumerable.Range(0, 900).Select(_ => size * random.NextGaussian()).ToArray()
            ),
        ];
        Assert.All(vectors.Zip(covariance.Multiply(vectors)), pair =>
            Close(dense * Vector<double>.Build.Dense(pair.First), pair.Second, 1e-12)
        );
        Close(dense.RowSums(), covariance.WithTotal, 1e-11);

        var row = new double[900];
        covariance.Row(417, row);
        Close(dense.Row(417), row, 1e-12);

        int[] units = [.. Enumerable.Range(0, 200).Select(_ => random.Next(900)).Order()];
        Close(
            Plain.Mse(model, dense, units, vectors[0][..200]),
            covariance.ErrorVariance(units, vectors[0].AsSpan(0, 200))
        );
    }

    [Theory]
    [MemberData(nameof(Cases.Structures), MemberType = typeof(Cases))]
    public void A_factor_solves_and_has_the_determinant_of_the_dense_matrix(string layout, string correlation)
    {
        var (model, random) = (Cases.Rich(layout, 260, correlation), new RandomSource(2));
        foreach (var units in new[] { random.Choose(260, 220), [.. Enumerable.Range(20, 221)] })
        {
            var (factor, dense) = (
                CovarianceMatrix.Of(model).Factor(units),
                Plain.Part(Plain.Covariance(model), units)
            );
            double[] x = [.. units.Select(_ => random.NextGaussian())],
                solved = [.. x];
            factor.Solve(solved);
            Close(dense.Solve(Vector<double>.Build.Dense(x)), solved, 1e-8);
            Close(dense.Cholesky().DeterminantLn, factor.LogDeterminant);
            Assert.Equal(0, factor.Ridge);

            double[] undone = [.. x];
            factor.Colour(undone);
            factor.Whiten(undone);
            Close(x, undone);
        }
    }

    [Theory]
    [MemberData(nameof(Cases.Structures), MemberType = typeof(Cases))]
    public void Drawn_populations_have_the_models_covariance(string layout, string correlation)
    {
        const int count = 700,
            draws = 150;
        var (model, random) = (Cases.Rich(layout, count, correlation), new RandomSource(3));
        var (covariance, errors) = (CovarianceMatrix.Of(model), new double[count]);
        var factor = covariance.Factor([.. Enumerable.Range(0, count)]);
        double squares = 0,
            products = 0,
            totals = 0;
        for (var draw = 0; draw < draws; draw++)
        {
            covariance.DrawErrors(random, errors);
            totals += Math.Pow(errors.Sum(), 2) / covariance.TotalVariance / draws;
            factor.Whiten(errors);
            squares += errors.Sum(value => value * value) / (count * draws);
            products += errors.Zip(errors.Skip(1), (a, b) => a * b).Sum() / (count * draws);
        }

        // Whitened errors are independent and standard. Each tolerance is 4.5 standard errors.
        Assert.Equal(1, squares, 4.5 * Math.Sqrt(2.0 / (count * draws)));
        Assert.Equal(0, products, 4.5 / Math.Sqrt(count * draws));
        Assert.Equal(1, totals, 4.5 * Math.Sqrt(2.0 / draws));
    }

    [Theory]
    [InlineData("{type: ar1, phi: 0.9}")]
    [InlineData("{type: arma, ar: [0.9], ma: [0]}")]
    [InlineData("{type: matern, range: 9.491221581029903, smoothness: 0.5}")]
    public void A_long_series_has_the_closed_form_variance_of_its_total_and_can_be_drawn(string correlation)
    {
        const int count = 200_000;
        var covariance = CovarianceMatrix.Of(Cases.Series(count, correlation));
        Close((count * 1.9 / 0.1) - (2 * 0.9 / 0.01), covariance.TotalVariance);

        var errors = new double[count];
        covariance.DrawErrors(new(4), errors);

        // The lag-1 autocorrelation has the standard error √((1 − φ²)/N), which is 0.001.
        Assert.Equal(
            0.9,
            errors.Zip(errors.Skip(1), (a, b) => a * b).Sum() / errors.Sum(value => value * value),
            0.0045
        );
    }

    [Fact]
    public void An_unbroken_series_past_the_dense_limit_is_factored()
    {
        var covariance = CovarianceMatrix.Of(Cases.Series(6000, "tanh"));
        double[] ones = [.. covariance.WithTotal];
        covariance.Factor([.. Enumerable.Range(0, 6000)]).Solve(ones);
        Close(Enumerable.Repeat(1.0, 6000), ones, 1e-8);
        Assert.Throws<NotApplicableException>(() => covariance.Factor([0, .. Enumerable.Range(2, 5998)]));
    }

    [Fact]
    public void A_grid_past_the_limit_for_scattered_points_has_its_products_and_they_do_not()
    {
        const int side = 330;
        Superpopulation Model(double jitter) =>
            Bundled.Model(
                new FrameBuilder(side * side)
                    .Add(
                        "x",
                        Enumerable.Range(0, side * side).Select(unit => (unit % side) + (jitter * Math.Sin(unit)))
                    )
                    .Add("y", Enumerable.Range(0, side * side).Select(unit => (double)(unit / side)))
                    .Build(coordinates: new(["x", "y"])),
                "{correlation: {type: exponential, range: 40}}"
            );
        var grid = Model(0);
        Assert.All(new[] { 0, 5000, (side * side) - 1 }, unit =>
            Close(
                Enumerable.Range(0, side * side).Sum(other => grid.Covariance(unit, other)),
                CovarianceMatrix.Of(grid).WithTotal[unit]
            )
        );
        Assert.Contains(
            "100,000",
            Assert.Throws<NotApplicableException>(() => Cases.Blup(Model(0.1))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_third_partys_indefinite_correlation_is_refused()
    {
        ImmutableArray<double> ones = [.. Enumerable.Repeat(1.0, 5)];
        var covariance = CovarianceMatrix.Of(new(new FrameBuilder(5).Build(), [], ones, new AllOpposed()));
        Assert.Contains(
            "not positive definite",
            Assert.Throws<InputException>(() => covariance.Factor([0, 1, 2, 3, 4])).Message,
            StringComparison.Ordinal
        );
    }

    private sealed class AllOpposed : ICorrelationModel, ICorrelation
    {
        public ICorrelation Prepare(Frame frame) => this;

        public double Between(int first, int second) => first == second ? 1 : -0.5;
    }
}
