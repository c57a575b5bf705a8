namespace Sampling.Tests.Plugins.Systematic;

/// <summary>Linear systematic sampling where n does not divide N: Naidoo (2013), section 2.2 and Theorem 3.3.</summary>
public sealed class UnevenIntervalTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public UnevenIntervalTests() =>
        _scratch.Write(
            "frame.csv",
            "y,one\n" + string.Concat(Enumerable.Range(1, 19).Select(unit => $"{unit * unit},7\n"))
        );

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(27, 7, "1 4 7 10 13 16 19 22 25,2 5 8 11 14 17 20 23 26,3 6 9 12 15 18 21 24 27")]
    [InlineData(19, 5, "1 4 7 10 13 16 19,2 5 8 11 14 17,3 6 9 12 15 18")]
    public void The_samples_are_those_of_Examples_2_2_and_2_3(int count, int size, string samples) =>
        Assert.Equal(samples.Split(',').Order(), Lists.Prepare("lss", count, size).Samples());

    [Fact]
    public void The_mean_has_the_bias_and_variance_of_Theorem_3_3()
    {
        var samples = Enumerable.Range(1, 19).GroupBy(unit => unit % 3, unit => (double)unit * unit).ToList();
        var bias = samples.Sum(sample => sample.Average() * ((1 / 3.0) - (sample.Count() / 19.0)));
        var centre = samples.Average(sample => sample.Average());
        var variance = samples.Average(sample => Math.Pow(sample.Average() - centre, 2));

        _scratch
            .Run("compare", "frame: frame.csv\ncompare: {n: 5, variable: y, statistic: mean, strategies: [lss]}")
            .Ends(0, "gives 6 or 7 units");
        var row = _scratch.Csv("comparison.csv").Single();
        Close(bias, row.Number("bias"));
        Close(variance + (bias * bias), row.Number("mse"));
    }

    [Fact]
    public void An_expansion_counts_the_error_of_the_random_size()
    {
        _scratch
            .Run(
                "compare",
                "frame: frame.csv\ncompare: {variable: one, strategies: [{design: {type: lss, interval: 3}, estimator: horvitz-thompson}]}"
            )
            .Succeeds();

        // The size is 7, 6 or 6, with the variance 2/9, and each unit counts 3 × 7.
        var row = _scratch.Csv("comparison.csv").Single();
        Close(21 * 21 * 2 / 9.0, row.Number("mse"));
        Close(1, row.Number("se_ratio"));
    }

    [Theory]
    [InlineData("n: 5, design: {type: lss, interval: 3}", "Leave out `n`")]
    [InlineData("design: {type: lss, interval: 20}", "more than the 19 units")]
    public void An_interval_that_cannot_be_used_is_refused(string draw, string reason) =>
        _scratch.Run("draw", $"frame: frame.csv\ndraw: {{{draw}}}").IsRefused(reason);

    [Fact]
    public void The_extension_of_balanced_modified_random_sampling_warns_that_a_pair_is_a_simple_random_sample() =>
        _scratch.Run("draw", "frame: {units: 20}\ndraw: {n: 2, design: ebmrs}").Ends(0, "removes no trend");
}
