using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Tests.Engine.Analysis.Estimation;

/// <summary>The errors from a domain's own rows, against their plain twin, which passes over all the rows.</summary>
public sealed class SparseErrorsTests
{
    private const int Units = 6000;
    private const string Rake = "{type: calibrate, function: raking, totals: {sex: counts, x: total}}";

    private static readonly Frame Frame = Population();

    [Theory]
    [InlineData("{type: stratified, by: h}", null, "")]
    [InlineData("{type: stratified, by: h}", "{type: greg, categories: [sex], on: x}", "")]
    [InlineData("{type: stratified, by: h}", "hajek", "non-response")]
    [InlineData("{type: pareto, probabilities: {type: pps, size: x}}", null, "")]
    [InlineData("poisson", null, "")]
    [InlineData("lpm2", null, Rake)]
    [InlineData("srs-with-replacement", null, "")]
    [InlineData("{type: cluster, by: c, clusters: 300, within: srs}", null, "")]
    [InlineData(
        "{type: cluster, by: c, clusters: 300, within: srs}",
        null,
        $"non-response;{Rake};{{type: trim, times-median: 1.05}}"
    )]
    public void A_domains_own_rows_give_what_all_the_rows_give(string design, string? estimator, string weighting)
    {
        var components = Bundled.Registry.Builder;
        var sampler = Bundled.Sampler(design, Frame, 1500);
        var sample = sampler.Draw(new(1));
        var plan = new EstimationPlan(
            components,
            new(Frame, sampler),
            estimator is null ? null : components.Configure<IEstimator>(estimator),
            null
        );
        var context = new AdjustmentContext(
            Frame,
            sampler,
            sample,
            [.. sample.Units.Select(unit => unit % 7 != 0 || !weighting.StartsWith('n'))]
        );
        var steps = weighting
            .Split(';', StringSplitOptions.RemoveEmptyEntries)
            .Select(step => Bundled.Create<IAdjustment>(step).Prepare(context))
            .ToList();
        WeightedSample Weighted() =>
            steps.Count == 0 ? new(plan, sample) : WeightedSample.Adjusted(plan, sample, steps);
        var (plain, sparse) = (Weighted(), Weighted());
        sparse.Layout = new(plan, sample);
        Assert.NotNull(sparse.Sparse);

        var inference = new Inference(Bundled.Create<IInterval>("adaptive"), new StudentLevel(0.95));
        var variable = new Variable("y", null, sample.Take(Frame.Numbers("y")).Freeze());
        Domain Of(Func<int, bool> holds) => Domain.Of("part", [.. Enumerable.Range(0, Units).Where(holds)], sample);

        // After a regression, a selection of over 1,000 primary units stands for them all in the interval's shape.
        var isExact = (estimator is null && steps.Count == 0) || design.Contains("cluster");
        foreach (
            var domain in new[]
            {
                Domain.Whole,
                Of(unit => unit % 40 == 3),
                Of(unit => unit < 700),
                Of(unit => unit % 2 == 0),
            }
        )
        {
            foreach (var statistic in new[] { "total", "mean", "median" }.Select(Bundled.Create<IStatistic>))
            {
                var (expected, actual) = (
                    inference.Estimate(statistic, plain, variable, domain),
                    inference.Estimate(statistic, sparse, variable, domain)
                );
                Close(expected.Value, actual.Value);
                Close(expected.StandardError, actual.StandardError, 1e-9);
                Close(expected.DesignEffect, actual.DesignEffect, 1e-9);
                Assert.Equal(expected.DegreesOfFreedom, actual.DegreesOfFreedom);
                Close(expected.Upper - expected.Lower, actual.Upper - actual.Lower, isExact ? 1e-9 : 0.01);
                Assert.Equal(expected.Cautions, actual.Cautions);
            }
        }
    }

    private static Frame Population()
    {
        var random = new RandomSource(1);
        var units = Enumerable.Range(0, Units).ToList();
        var sizes = units.ConvertAll(_ => Math.Exp(0.5 * random.NextGaussian()));
        return new FrameBuilder(Units)
            .Add("h", units.Select(unit => $"{unit / 500}"))
            .Add("c", units.Select(unit => $"{unit / 10}"))
            .Add("sex", units.Select(_ => $"{"fm"[random.Next(2)]}"))
            .Add("x", sizes)
            .Add("y", sizes.Select(size => size * Math.Exp(random.NextGaussian())))
            .Build();
    }
}
