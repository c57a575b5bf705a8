using System.Globalization;
using Sampling.Engine;

namespace Sampling.Tests.Plugins.Spatial;

public class GrtsTests
{
    private static readonly Frame Even = Designs.Frame(Layouts.Space("uniform", 1000), Enumerable.Repeat(0.064, 1000));

    [Fact]
    public void The_first_sites_in_order_are_a_spread_sample_with_probabilities_in_proportion()
    {
        var probabilities = Enumerable.Range(0, 300).Select(unit => (1 + (unit % 3)) * 0.05).ToArray();
        var frame = Designs.Frame(Layouts.Space("uniform", 300), probabilities);
        var samples = Designs.Sampler("grts", frame).Draws(3000);
        Assert.All(samples, sample =>
            Assert.Equal(Enumerable.Range(1, 30), sample.Units.Select((_, row) => Order(sample, row)).Order())
        );

        var first = samples.ConvertAll(sample => new Sample([
            .. sample.Units.Where((_, row) => Order(sample, row) <= 15),
        ]));
        var random = new RandomSource(1);
        var thinned = samples.ConvertAll(sample => new Sample([
            .. random.Choose(30, 15).Select(row => sample.Units[row]),
        ]));
        ImmutableArray<double> halves = [.. probabilities.Select(p => p / 2)];
        first.AssertFrequencies(halves);
        Assert.True(first.MeanBalance(frame, halves) < 0.8 * thinned.MeanBalance(frame, halves));
    }

    [Fact]
    public void Replacement_sites_leave_the_sample_alone_and_fill_its_gaps()
    {
        var (plain, reserved) = (
            Designs.Sampler("grts", Even).Draws(100),
            Designs.Sampler("grts, reserve: 64", Even).Draws(100)
        );
        Assert.Equal(plain.SelectMany(sample => sample.Units), reserved.SelectMany(sample => sample.Units));
        var joined = reserved.ConvertAll(sample => new Sample([.. sample.Units.Union(sample.Reserve)]));
        Assert.All(joined, sample => Assert.Equal(128, sample.Count));

        // Together they are a GRTS sample of twice the size. The mean of 100 balances has a standard error near 1.5%.
        var twice = Bundled.Sampler("grts", Even, 128);
        var probabilities = twice.As<IInclusionProbabilities>().InclusionProbabilities;
        Assert.Equal(
            1,
            joined.MeanBalance(Even, probabilities) / twice.Draws(100).MeanBalance(Even, probabilities),
            0.09
        );
    }

    [Fact]
    public void A_reserve_larger_than_the_frame_lists_every_other_unit_that_can_be_drawn()
    {
        var probabilities = Designs.Skewed(200, 20);
        var sample = Designs
            .Sampler("grts, reserve: 2000000000", Designs.Frame(Layouts.Space("clusters", 200), probabilities))
            .Draw(new(1));
        Assert.Equal(
            Enumerable.Range(0, 200).Where(unit => probabilities[unit] > 0),
            sample.Units.Concat(sample.Reserve).Order()
        );
    }

    [Fact]
    public void A_distance_without_coordinates_is_refused() =>
        Assert.Throws<NotApplicableException>(() =>
            Designs.With("grts", ("Distance", new OpaqueDistance())).Prepare(new(Even, null))
        );

    private static int Order(Sample sample, int row) =>
        int.Parse(sample.Column("site_order")[row], CultureInfo.InvariantCulture);
}
