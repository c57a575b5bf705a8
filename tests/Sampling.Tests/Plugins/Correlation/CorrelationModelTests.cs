using System.Text.Json;
using MathNet.Numerics.LinearAlgebra;

namespace Sampling.Tests.Plugins.Correlation;

public class CorrelationModelTests
{
    [Theory]
    [InlineData("independent", 1, 0)]
    [InlineData("{type: constant, rho: 0.3}", 7, 0.3)]
    [InlineData("{type: ar1, phi: -0.5}", 3, -0.125)]
    [InlineData("{type: exponential, range: 2, nugget: 0.1}", 2, 0.9 / Math.E)]
    [InlineData("{type: gaussian, range: 2}", 4, 0.018315638888734179)]
    [InlineData("{type: spherical, range: 4}", 2, 0.3125)]
    [InlineData("{type: spherical, range: 4}", 5, 0)]
    [InlineData("{type: linear, range: 4}", 1, 0.75)]
    [InlineData("{type: matern, range: 3}", 3, 2 / Math.E)]
    [InlineData("{type: matern, range: 3, smoothness: 1}", 3, 0.60190723019723458)]
    [InlineData("{type: matern, range: 3, smoothness: 3.5}", 3, (2 + (7.0 / 15)) / Math.E)]
    [InlineData("tanh", 1, 0.76159415595576485)]
    [InlineData("{type: table, acf: [1, 0.4, 0.25]}", 2, 0.25)]
    [InlineData("{type: table, acf: [1, 0.4, 0.25]}", 3, 0)]
    public void A_model_gives_the_correlation_of_its_definition(string model, int lag, double expected)
    {
        var correlation = Cases.Series(12, model).Correlation;
        Close(expected, correlation.Between(2, 2 + lag), 1e-12);
        Assert.Equal(correlation.Between(2, 2 + lag), correlation.Between(2 + lag, 2));
        Assert.Equal(1, correlation.Between(4, 4));
    }

    [Theory]
    [InlineData(new[] { -0.6 }, new[] { 0.2 })]
    [InlineData(new[] { 1.147, -0.6 }, new double[0])]
    [InlineData(new double[0], new[] { -0.4, 0.5 })]
    [InlineData(new[] { 0.3, 0, 0, 0.5 }, new[] { 1.5, 0, 0, 0, 0, 0.2 })]
    public void Arma_correlations_are_those_of_its_infinite_moving_average(double[] ar, double[] ma)
    {
        var psi = new double[3000];
        for (var j = 0; j < psi.Length; j++)
        {
            psi[j] =
                (j == 0 ? 1 : ma.ElementAtOrDefault(j - 1)) + ar.Take(j).Select((phi, k) => phi * psi[j - 1 - k]).Sum();
        }

        var correlation = Cases
            .Series(60, $"{{type: arma, ar: {JsonSerializer.Serialize(ar)}, ma: {JsonSerializer.Serialize(ma)}}}")
            .Correlation;
        var lags = Enumerable.Range(0, 60);
        Close(
            lags.Select(lag => psi.Zip(psi.Skip(lag), (a, b) => a * b).Sum() / psi.Sum(a => a * a)),
            lags.Select(lag => correlation.Between(0, lag)),
            1e-12
        );
    }

    [Fact]
    public void The_empirical_model_is_the_autocorrelation_with_divisor_N()
    {
        var frame = Bundled.Frame("lynx.csv");
        var mean = frame.Numbers("trapped").Average();
        double[] y = [.. frame.Numbers("trapped").Select(value => value - mean)];
        var correlation = Bundled.Model(frame, "{correlation: {type: empirical, variable: trapped}}").Correlation;
        var lags = Enumerable.Range(0, y.Length);
        Close(
            lags.Select(lag => y.Zip(y.Skip(lag), (a, b) => a * b).Sum() / y.Sum(a => a * a)),
            lags.Select(lag => correlation.Between(0, lag)),
            1e-12
        );
    }

    [Theory]
    [InlineData("{type: ar1, phi: 1}", "not stationary")]
    [InlineData("{type: arma, ar: [0.6, 0.5]}", "not stationary")]
    [InlineData("{type: arma, ar: [0.5, 0.5]}", "not stationary")]
    [InlineData("{type: arma, p: 1}", "needs `ar`")]
    [InlineData("arma", "`ar` or `ma`")]
    [InlineData("{type: table, acf: [1, 0.9, 0.1]}", "3 consecutive units")]
    [InlineData("{type: table, acf: [0.4, 0.25]}", "lag 0")]
    [InlineData("{type: constant, rho: -0.2}", "negative variance")]
    [InlineData("exponential", "needs `range`")]
    [InlineData("{type: gaussian, range: 0}", "greater than 0")]
    [InlineData("{type: matern, range: -1}", "greater than 0")]
    [InlineData("{type: spherical, range: 1, nugget: 2}", "nugget")]
    public void An_invalid_model_is_refused_with_the_reason(string model, string reason) =>
        Assert.Contains(
            reason,
            Assert.ThrowsAny<InputException>(() => Cases.Series(30, model).Correlation).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_table_is_accepted_exactly_when_its_matrix_has_no_negative_eigenvalue()
    {
        var (random, accepted) = (new RandomSource(5), 0);
        for (var trial = 0; trial < 200; trial++)
        {
            double[] acf =
            [
                1,
                .. Enumerable.Range(0, 1 + random.Next(4)).Select(_ => (1.2 * random.NextDouble()) - 0.6),
            ];
            var count = 2 + random.Next(14);
            var least = Matrix<double>
                .Build.Dense(count, count, (i, j) => acf.ElementAtOrDefault(Math.Abs(i - j)))
                .Evd()
                .EigenValues.Min(value => value.Real);
            var error = Record.Exception(() =>
                Cases.Series(count, $"{{type: table, acf: {JsonSerializer.Serialize(acf)}}}").Correlation
            );
            Assert.Equal(least > 0, error is null);
            accepted += error is null ? 1 : 0;
        }

        Assert.InRange(accepted, 40, 160);
    }

    [Fact]
    public void The_linear_model_is_refused_on_a_plane_where_it_is_indefinite() =>
        Assert.Contains(
            "spherical",
            Assert
                .ThrowsAny<InputException>(() =>
                    Bundled
                        .Model(
                            Bundled.Frame("coalash.csv", "coordinates: [x, y]"),
                            "{correlation: {type: linear, range: 1.42}}"
                        )
                        .Correlation
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Clusters_are_told_apart_by_all_their_columns()
    {
        var frame = new FrameBuilder(4).Add("region", ["a", "b", "a", "a"]).Add("town", ["1", "1", "1", "2"]).Build();
        var correlation = Bundled
            .Model(frame, "{correlation: {type: intracluster, by: [region, town], rho: 0.2}}")
            .Correlation;
        Assert.Equal([1, 0, 0.2, 0], Enumerable.Range(0, 4).Select(unit => correlation.Between(0, unit)));
    }

    [Theory]
    [InlineData("1,0.5,0.1\n0.5,1,0.3\n0.1,0.3,1\n")]
    [InlineData("\uFEFFV1;V2;V3\r\n1;0.5;0.1\r\n0.5;1;0.3\r\n0.1;0.3;1\r\n\r\n")]
    [InlineData("1  0.5 0.1\n0.5 1 0.3\n0.1 0.3 1")]
    [InlineData("3,1,2\n1,0.1,0.3\n0.1,1,0.5\n0.3,0.5,1\n")]
    [InlineData("\"\",\"1\",\"2\",\"3\"\n\"1\",1,0.5,0.1\n\"2\",0.5,1,0.3\n\"3\",0.1,0.3,1\n")]
    public void A_matrix_reads_the_same_however_it_was_saved(string text)
    {
        var correlation = FromFile(text);
        Assert.Equal(
            [0.5, 0.1, 0.3],
            new[] { correlation.Between(0, 1), correlation.Between(2, 0), correlation.Between(1, 2) }
        );
    }

    [Theory]
    [InlineData("1,0.9,0\n0.9,1,0.9\n0,0.9,1\n", "not positive definite")]
    [InlineData("1,0.5,0\n0.4,1,0\n0,0,1\n", "symmetric")]
    [InlineData("1,0,0\n0,4,0\n0,0,1\n", "diagonal")]
    [InlineData("1,0\n0,1\n", "one for each unit")]
    [InlineData("1,0,0\n0,1\n0,0,1\n", "square")]
    [InlineData("1,0,0\n0,1,x\n0,0,1\n", "not a number")]
    [InlineData("1,2,9\n1,0,0\n0,1,0\n0,0,1\n", "not '3'")]
    [InlineData("a,b,c\n", "one for each unit")]
    [InlineData("", "empty")]
    public void A_faulty_matrix_is_refused_with_the_reason(string text, string reason) =>
        Assert.Contains(
            reason,
            Assert.ThrowsAny<InputException>(() => FromFile(text)).Message,
            StringComparison.Ordinal
        );

    private static ICorrelation FromFile(string text)
    {
        using var scratch = new Scratch();
        return Cases
            .Series(3, $"{{type: matrix, path: {JsonSerializer.Serialize(scratch.Write("matrix.csv", text))}}}")
            .Correlation;
    }
}
