using System.Globalization;
using MathNet.Numerics.Distributions;

namespace Sampling.Tests.Engine.Tasks;

public sealed class ChartTests : IDisposable
{
    private const string Model = "seed: 1\nframe: shewhart.csv\nmodel: {correlation: {type: ar1, phi: 0.549}}\n";
    private readonly Scratch _scratch = new();

    public ChartTests() => _scratch.CopyData("shewhart.csv");

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("classical", 492.4, 8)]
    [InlineData("model", 1039.4, 0)]
    public void Shewharts_data_have_the_reference_limits(string method, double halfWidth, int outside)
    {
        Scratch.Command("chart", Repository.Config("shewhart.yaml"), "--out", _scratch.Out).Succeeds();
        var row = Limits(method);
        Assert.Equal(4498.18, row.Number("centre"), 0.005);
        Assert.Equal(halfWidth, row.Number("upper") - row.Number("centre"), 0.05);
        Assert.Equal(halfWidth, row.Number("centre") - row.Number("lower"), 0.05);
        Assert.Equal(outside, row.Number("outside"));
    }

    [Fact]
    public void Limits_that_allow_for_correlation_give_false_alarms_at_the_stated_rate()
    {
        const int subgroups = 20_000;
        var (random, y) = (new RandomSource(11), 0.0);
        _scratch.Write(
            "long.csv",
            "y\n"
                + string.Join(
                    '\n',
                    Enumerable
                        .Range(0, 5 * subgroups)
                        .Select(_ =>
                            (y = (0.6 * y) + (0.8 * random.NextGaussian())).ToString(CultureInfo.InvariantCulture)
                        )
                )
        );
        _scratch
            .Run(
                "chart",
                "frame: long.csv\nmodel: {variance: 1, correlation: {type: ar1, phi: 0.6}}\nchart: {variable: y, subgroup: 5, sigmas: 2}"
            )
            .Succeeds();

        // 4.55% of normal means lie outside two deviations. The tolerance is four standard errors.
        Assert.Equal(0.0455, Limits("model").Number("outside") / subgroups, 0.0065);
        Assert.Equal(0.0455, Limits("average-correlation").Number("outside") / subgroups, 0.0065);
        Assert.InRange(Limits("classical").Number("outside") / subgroups, 0.3, 0.45);
    }

    [Fact]
    public void Limits_from_seven_subgroups_give_about_the_nominal_rate_of_false_alarms()
    {
        // Each chart's own rate is exact: a new mean of four is normal, with the variance that φ = 0.5 gives it.
        // The rates scatter by about 0.007, so their mean over 300 series has a standard error of 0.0004.
        var deviation = Math.Sqrt((4 + (2 * ((3 * 0.5) + (2 * 0.25) + 0.125))) / 16);
        double Rate(CsvRow limits) =>
            Normal.CDF(0, deviation, limits.Number("lower")) + Normal.CDF(0, deviation, -limits.Number("upper"));

        var random = new RandomSource(3);
        List<(double Model, double Average)> rates = [];
        for (var series = 0; series < 300; series++)
        {
            var y = random.NextGaussian();
            var values = Enumerable.Range(0, 28).Select(_ => y = (0.5 * y) + (Math.Sqrt(0.75) * random.NextGaussian()));
            _scratch.Write(
                "y.csv",
                "y\n" + string.Join('\n', values.Select(value => value.ToString(CultureInfo.InvariantCulture)))
            );
            _scratch
                .Run(
                    "chart",
                    "seed: 1\nframe: y.csv\nmodel: {correlation: {type: ar1, phi: 0.5}}\nchart: {variable: y, subgroup: 4}"
                )
                .Succeeds();
            rates.Add((Rate(Limits("model")), Rate(Limits("average-correlation"))));
        }

        Assert.InRange(rates.Average(rate => rate.Model), 0.0027 / 2, 0.0027 * 2);
        Assert.InRange(rates.Average(rate => rate.Average), 0.0027 / 2, 0.0027 * 2);
    }

    [Fact]
    public void A_key_brings_back_the_limits_that_ignore_their_own_error()
    {
        var chart =
            Model.Replace("seed: 1", "seed: 42", StringComparison.Ordinal)
            + "chart: {variable: megohms, subgroup: 4, n: 7}";
        _scratch.Run("chart", chart).Ends(0, "times as wide");
        Assert.InRange(Limits("model").Number("outside"), 0, 2);
        _scratch.Run("chart", chart, "--set", "chart.allow-for-estimates=false").Succeeds();
        Assert.Equal(5, Limits("model").Number("outside"));
    }

    [Fact]
    public void Limits_under_a_fitted_model_verify()
    {
        _scratch.Write("few.csv", string.Join('\n', File.ReadLines(Repository.Data("shewhart.csv")).Take(41)));
        _scratch
            .Run(
                "run",
                "seed: 1\nframe: few.csv\nfit: {variable: megohms, candidates: [ar1]}\nchart: {variable: megohms, subgroup: 4}"
            )
            .Ends(0, "times as wide");
        Scratch.Command("verify", _scratch.Out).Succeeds();
    }

    [Fact]
    public void A_sample_of_subgroups_is_the_best_of_all_and_alone_sets_the_limits()
    {
        _scratch.Run("chart", Model + "chart: {variable: megohms, subgroup: 12, n: 3}").Succeeds();
        var used = _scratch.Csv("subgroups.csv").FindAll(row => row["used"] == "1");
        var model = Cases.Series(204, "{type: ar1, phi: 0.549}");
        var dense = Plain.Covariance(model);
        double Error(int[] subgroups) =>
            Plain.Mse(
                model,
                dense,
                [.. subgroups.SelectMany(index => Enumerable.Range(12 * index, 12))],
                Enumerable.Repeat(17 / 3.0, 36)
            );
        Close(Plain.Samples(17, 3).Min(Error), Error([.. used.Select(row => (int)row.Number("subgroup") - 1)]));
        Close(used.Average(row => row.Number("mean")), Limits("model").Number("centre"));
    }

    [Fact]
    public void Without_a_model_there_are_only_classical_limits_and_units_left_over_are_reported()
    {
        _scratch
            .Run("chart", "frame: shewhart.csv\nchart: {variable: megohms, subgroup: 5}")
            .Ends(0, "the last 4 unit(s)", "add a `model`");
        Assert.Equal("classical", Assert.Single(_scratch.Csv("limits.csv"))["method"]);
    }

    [Theory]
    [InlineData("subgroup: 1", "subgroup")]
    [InlineData("subgroup: 300", "smaller `subgroup`")]
    [InlineData("subgroup: 4, n: 52", "at most 51")]
    [InlineData("subgroup: 4, design: srs", "needs their number")]
    public void A_chart_that_cannot_be_made_is_refused(string keys, string reason) =>
        _scratch.Run("chart", Model + $"chart: {{variable: megohms, {keys}}}").IsRefused(reason);

    private CsvRow Limits(string method) => _scratch.Csv("limits.csv").Single(row => row["method"] == method);
}
