namespace Sampling.Tests.Plugins.Spatial;

public class LegacyTests
{
    private static readonly Frame Sites = Designs.Frame(
        Layouts.Space("uniform", 240),
        Enumerable.Repeat(0.1, 240),
        ("old", Enumerable.Range(0, 240).Select(unit => unit < 8 ? 1.0 : 0))
    );

    [Theory]
    [InlineData("scps")]
    [InlineData("lcps")]
    [InlineData("lpm1")]
    [InlineData("lpm2")]
    [InlineData("grts")]
    [InlineData("local-cube, balance: u")]
    public void Legacy_sites_are_always_in_and_the_rest_keep_their_stated_probabilities_and_spread_around_them(
        string design
    )
    {
        var sampler = Designs.Sampler($"{design}, legacy: old", Sites);
        var (stated, samples) = (sampler.As<IInclusionProbabilities>().InclusionProbabilities, sampler.Draws(300));
        Assert.All(stated[..8], probability => Assert.Equal(1, probability));
        Assert.All(stated[8..], probability => Assert.InRange(probability, 0.02, 0.1));
        Assert.All(samples, sample => Assert.Equal(24, sample.Count));
        samples.AssertFrequencies(stated);

        var ignoring = Designs.Sampler($"{design}, legacy: {{column: old, avoidance: 0}}", Sites).Draws(300);
        Assert.True(
            samples.MeanBalance(Sites, Sites.Numbers("p")) < 0.9 * ignoring.MeanBalance(Sites, Sites.Numbers("p"))
        );
    }

    [Fact]
    public void The_nearest_units_pay_for_a_legacy_site()
    {
        // The site needs 0.75. At half of 0.25 each, the six nearest give it.
        var frame = Designs.Frame(
            Layouts.Space("line", 12),
            Enumerable.Repeat(0.25, 12),
            ("old", Enumerable.Range(0, 12).Select(unit => unit == 4 ? 1.0 : 0))
        );
        Assert.Equal<double>(
            [0.25, 0.125, 0.125, 0.125, 1, 0.125, 0.125, 0.125, 0.25, 0.25, 0.25, 0.25],
            Designs
                .Sampler("scps, legacy: {column: old, avoidance: 0.5}", frame)
                .As<IInclusionProbabilities>()
                .InclusionProbabilities
        );
    }

    [Fact]
    public void More_legacy_sites_than_n_are_refused() =>
        Assert.Contains(
            "8 legacy sites",
            Assert.Throws<NotApplicableException>(() => Bundled.Sampler("{type: scps, legacy: old}", Sites, 5)).Message,
            StringComparison.Ordinal
        );
}
