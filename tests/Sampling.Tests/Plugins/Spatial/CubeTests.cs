namespace Sampling.Tests.Plugins.Spatial;

public class CubeTests
{
    [Theory]
    [InlineData("cube")]
    [InlineData("local-cube")]
    public void Each_total_is_missed_by_no_more_than_the_landing_allows(string design)
    {
        // Deville and Tillé (2004): at most one unit for each equation is left to round, and the k-th equation is kept
        // until k are.
        var space = Layouts.Space("five-d", 20_000);
        var probabilities = Enumerable.Range(0, space.Count).Select(unit => (1 + (unit % 4)) * 0.08).ToArray();
        var frame = Designs.Frame(space, probabilities);
        foreach (var sample in Designs.Sampler($"{design}, balance: [x0, x1, x2, x3, x4]", frame).Draws(10))
        {
            Assert.Equal(4000, sample.Count);
            foreach (var (k, column) in space.Axes.Index())
            {
                var greatest = column.Select((value, unit) => value / probabilities[unit]).Max();
                Assert.Equal(
                    column.Sum(),
                    sample.Units.Sum(unit => column[unit] / probabilities[unit]),
                    (k + 2) * greatest
                );
            }
        }
    }

    [Theory]
    [InlineData("cube", 0, 1)]
    [InlineData("cube", 1e9, 1)]
    [InlineData("cube", 0, 1e-30)]
    [InlineData("local-cube", 0, 1)]
    [InlineData("local-cube", 1e9, 1)]
    public void Balancing_on_indicators_stratifies_exactly_though_they_are_collinear_offset_or_tiny(
        string design,
        double offset,
        double scale
    )
    {
        var indicators = Enumerable
            .Range(0, 6)
            .Select(group =>
                ($"g{group}", Enumerable.Range(0, 1200).Select(unit => offset + (unit % 6 == group ? scale : 0)))
            );
        var frame = Designs.Frame(
            Layouts.Space("uniform", 1200),
            Enumerable.Repeat(0.035, 1200),
            [.. indicators, ("zero", new double[1200])]
        );
        var samples = Designs.Sampler($"{design}, balance: [g0, g1, g1, zero, p, g2, g3, g4, g5]", frame).Draws(40);
        Assert.All(samples, sample =>
            Assert.Equal(Enumerable.Repeat(7, 6), sample.Units.CountBy(unit => unit % 6).Select(group => group.Value))
        );
    }

    [Theory]
    [InlineData("cube")]
    [InlineData("local-cube")]
    public void Skewed_probabilities_with_nearly_collinear_columns_keep_their_frequencies_and_strata(string design)
    {
        var (space, half) = (Layouts.Space("heavy-tails", 600), Designs.Skewed(300, 20));
        double[] probabilities = [.. half, .. half];
        var frame = Designs.Frame(
            space,
            probabilities,
            ("first", probabilities.Select((p, unit) => unit < 300 ? p : 0)),
            ("twin", space.Axes[0].Select((x, unit) => x * (1 + (1e-9 * (unit % 3)))))
        );
        var samples = Designs.Sampler($"{design}, balance: [first, x0, twin, x1, u]", frame).Draws(1500);
        samples.AssertFrequencies(probabilities);
        Assert.All(samples, sample => Assert.Equal(20, sample.Units.Count(unit => unit < 300)));
    }

    [Fact]
    public void The_local_cube_spreads_where_the_cube_does_not()
    {
        var frame = Designs.Frame(Layouts.Space("uniform", 1000), Enumerable.Repeat(0.1, 1000));
        double Balance(string design) =>
            Designs.Sampler($"{design}, balance: u", frame).Draws(50).MeanBalance(frame, frame.Numbers("p"));
        Assert.True(Balance("local-cube") < Balance("cube") / 2);
    }
}
