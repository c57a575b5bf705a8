using Sampling.Engine;
using Sampling.Engine.Core.Components;
using Sampling.Numerics.Neighbours;

namespace Sampling.Tests.Plugins.Spatial;

public class ScpsTests
{
    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(0, 300)]
    [InlineData(1, 300)]
    [InlineData(2, 300)]
    public void Given_random_numbers_give_the_reference_sample(int index, int padding)
    {
        // Units of size 0 change nothing, but make the frame large enough to be indexed. Repeated draws switch a small
        // one to its table.
        var reference = Repository.Reference("spatial.json")["given_random_numbers"][index];
        var data = Bundled.Frame((string)reference["data"]);
        IEnumerable<double> Padded(IEnumerable<double> values) => values.Concat(new double[padding]);
        var frame = new FrameBuilder(data.Count + padding)
            .Add("x", Padded(data.Numbers("x")))
            .Add("y", Padded(data.Numbers("y")))
            .Add(
                "size",
                Padded(reference["size"] is { } size ? data.Numbers((string)size) : Enumerable.Repeat(1.0, data.Count))
            )
            .Add("u", Padded(reference["random_numbers"].AsArray().Select(number => (double)number)))
            .Build(coordinates: new(["x", "y"]));
        var sampler = Bundled.Sampler(
            "{type: scps, probabilities: {type: pps, size: size}, random-numbers: u}",
            frame,
            (int)reference["n"]
        );
        var probabilities = sampler.As<IInclusionProbabilities>().InclusionProbabilities;
        var balance = new VoronoiBalance(frame.Space, probabilities);
        Assert.True(sampler.Traits.UsesPermanentNumbers);
        foreach (var sample in sampler.Draws(100))
        {
            Assert.Equal(reference["rows"].AsArray().Select(row => (int)row - 1), sample.Units);
            Assert.Equal((double)reference["voronoi_balance"], balance.Of(sample.Units.AsSpan()), 1e-11);
            Assert.Equal(
                (double)reference["ht_total"],
                sample.Units.Sum(unit => data.Numbers((string)reference["variable"])[unit] / probabilities[unit]),
                1e-8
            );
        }
    }

    [Theory]
    [MemberData(nameof(Layouts.Names), MemberType = typeof(Layouts))]
    public void The_tuned_kernels_draw_the_sample_of_a_plain_one(string layout)
    {
        foreach (
            var (count, total) in new[] { (200, 7.0), (250, 60), (800, 3), (800, 12.5), (800, 400) }.Take(
                layout == "one-spot" ? 2 : 5
            )
        )
        {
            var space = Layouts.Space(layout, count);
            foreach (
                var probabilities in new[]
                {
                    Designs.Skewed(count, total),
                    [.. Enumerable.Repeat(total / count, count)],
                }
            )
            {
                var frame = Designs.Frame(space, probabilities);
                var expected = Plain(space, [.. probabilities], frame.Numbers("u"));
                Assert.All(Designs.Sampler("scps, random-numbers: u", frame).Draws(count > 256 ? 2 : 10), sample =>
                    Assert.Equal(expected, sample.Units)
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Layouts.Names), MemberType = typeof(Layouts))]
    public void Draws_in_the_lanes_of_a_vector_are_those_made_one_by_one(string layout)
    {
        foreach (var (units, total) in new[] { (1, 1), (2, 1), (30, 7.4), (100, 25), (100, 80), (256, 3), (256, 40) })
        {
            foreach (
                var probabilities in new[]
                {
                    Designs.Skewed(units, total),
                    [.. Enumerable.Repeat(total / units, units)],
                }
            )
            {
                var sampler = Designs.Sampler("scps", Designs.Frame(Layouts.Space(layout, units), probabilities));
                var batch = new Sample[203];
                ((IBatchSampler)sampler).Draw(
                    [.. batch.Select((_, index) => new RandomSource(1, "test", index))],
                    batch
                );
                Assert.Equal(
                    sampler.Draws(batch.Length).Select(sample => sample.Units.ToArray()),
                    batch.Select(sample => sample.Units.ToArray())
                );
            }
        }
    }

    [Fact]
    public void A_frame_large_enough_to_be_loaded_ahead_gives_one_unit_to_each_separated_region()
    {
        const int Regions = 27_000,
            Each = 20;
        var random = new RandomSource(8);
        int[] regions = [.. Enumerable.Range(0, Regions * Each).Select(unit => unit / Each)];
        random.Shuffle<int>(regions);
        var space = new EuclideanSpace([
            [.. regions.Select(region => (4 * (region % 150)) + random.NextDouble())],
            [.. regions.Select(region => (4 * (region / 150)) + random.NextDouble())],
        ]);
        var sample = Designs.Sampler("scps", Designs.Frame(space, regions.Select(_ => 1.0 / Each))).Draw(random);
        Assert.Equal(Enumerable.Range(0, Regions), sample.Units.Select(unit => regions[unit]).Order());
    }

    [Fact]
    public void A_crowd_on_one_spot_is_spread_along_the_list()
    {
        var frame = Designs.Frame(
            Layouts.Space("one-spot", 50_000),
            Designs.Skewed(50_000, 500).Select(p => p is 0 or 1 ? 0.01 : p)
        );
        Assert.Equal<int>(
            Designs.Sampler("correlated-poisson", frame).Draw(new(1)).Units,
            Designs.Sampler("scps", frame).Draw(new(1)).Units
        );
    }

    [Theory]
    [InlineData("scps", 5)]
    [InlineData("scps", 4.3)]
    [InlineData("correlated-poisson", 5)]
    [InlineData("scps, weights: gaussian", 5)]
    [InlineData("correlated-poisson, weights: {type: gaussian, sigma: 2}", 3)]
    public void The_support_gives_the_stated_probabilities_exactly(string design, double total)
    {
        foreach (var layout in new[] { "uniform", "grid", "line", "one-spot" })
        {
            var probabilities = Designs.Skewed(12, total);
            var sampler = Designs.Sampler(design, Designs.Frame(Layouts.Space(layout, 12), probabilities));
            var support = sampler.As<IEnumerableSupport>().Support().ToList();
            Assert.InRange(support.Count, 2, sampler.As<IEnumerableSupport>().SupportSize);
            Assert.Equal(1, support.Sum(entry => entry.Probability), 1e-12);
            Assert.All(probabilities.Index(), unit =>
                Assert.Equal(
                    unit.Item,
                    support.Where(entry => entry.Sample.Units.Contains(unit.Index)).Sum(entry => entry.Probability),
                    1e-11
                )
            );
            Assert.All(support, entry =>
                Assert.Equal(
                    Math.Log(entry.Probability),
                    sampler.As<ISampleProbability>().LogProbability(entry.Sample),
                    1e-9
                )
            );
        }
    }

    [Fact]
    public void Example_1_gives_its_samples_the_probabilities_that_its_weights_imply()
    {
        // Unit 1 is in with 0.8, leaving 0.125, 0.75 and 0.125; or out, leaving 0.5, 1 and 0.5.
        var design = Designs.Sampler("scps", WeightRuleTests.Example1).As<ISampleProbability>();
        double Of(params int[] units) => Math.Exp(design.LogProbability(new(units)));
        Assert.Equal([0.1, 0.6, 0.1, 0.1, 0.1], [Of(0, 1), Of(0, 2), Of(0, 3), Of(1, 2), Of(2, 3)], (a, b) =>
            Math.Abs(a - b) < 1e-12
        );
        Assert.Equal([0, 0, 0, 0.0], [Of(1, 3), Of(0), Of(0, 1, 2), Of(0, 0)]);
    }

    [Theory]
    [InlineData("scps", 40)]
    [InlineData("scps, order: random", 40)]
    [InlineData("scps, order: random", 300)]
    [InlineData("lcps", 40)]
    public void Separated_regions_get_fixed_sizes_as_Theorem_1_says(string design, int each)
    {
        int[] sizes = [2, 9, 5];
        var near = Layouts.Space("uniform", 3 * each);
        var space = new EuclideanSpace([
            [.. near.Axes[0].Select((x, unit) => x + (10 * (unit % 3)))],
            near.Axes[1],
        ]);
        var regions = Array.ConvertAll(sizes, size => Designs.Skewed(each, size));
        var sampler = Designs.Sampler(
            design,
            Designs.Frame(space, Enumerable.Range(0, 3 * each).Select(unit => regions[unit % 3][unit / 3]))
        );
        Assert.All(sampler.Draws(200), sample =>
            Assert.Equal(sizes, sizes.Select((_, region) => sample.Units.Count(unit => unit % 3 == region)))
        );
    }

    [Fact]
    public void Longitudes_either_side_of_the_date_line_are_neighbours()
    {
        var quakes = Bundled.Frame("quakes.csv", "coordinates: {longitude: long, latitude: lat}");
        Frame Turned(Func<double, double> turn) =>
            new FrameBuilder(quakes.Count)
                .Add("long", quakes.Numbers("long").Select(turn))
                .Add("lat", quakes.Numbers("lat"))
                .Build(coordinates: new(["long", "lat"], true));
        var wrapped = Turned(east => east > 180 ? east - 360 : east);
        Assert.Equal<int>(
            Bundled.Sampler("scps", quakes, 50).Draw(new(3)).Units,
            Bundled.Sampler("scps", wrapped, 50).Draw(new(3)).Units
        );

        var pairs = new FrameBuilder(4)
            .Add("long", [179.9, 170, -179.9, 170.2])
            .Add("lat", new double[4])
            .Build(coordinates: new(["long", "lat"], true));
        Assert.All(Bundled.Sampler("scps", pairs, 2).Draws(50), sample =>
            Assert.Single(sample.Units, unit => unit % 2 == 0)
        );
    }

    [Fact]
    public void Permanent_numbers_coordinate_samples_either_way()
    {
        // Independent samples of 1,000 and 1,200 from 5,000 would share 240 units, with a standard deviation near 12.
        var space = Layouts.Space("uniform", 5000);
        var first = Designs.Frame(space, Enumerable.Repeat(0.2, 5000));
        var second = Designs.Frame(
            space,
            Enumerable.Repeat(0.24, 5000),
            ("v", first.Numbers("u").Select(number => 1 - number))
        );
        int Shared(string column) =>
            Designs
                .Sampler("scps, random-numbers: u", first)
                .Draw(new(1))
                .Units.Intersect(Designs.Sampler($"scps, random-numbers: {column}", second).Draw(new(2)).Units)
                .Count();
        Assert.InRange(Shared("u"), 480, 1000);
        Assert.InRange(Shared("v"), 0, 120);
    }

    [Fact]
    public void A_random_order_offers_neither_a_support_nor_a_sample_probability()
    {
        var sampler = Designs.Sampler("scps, order: random", WeightRuleTests.Example1);
        Assert.Null(sampler.As<IEnumerableSupport>());
        Assert.Null(sampler.As<ISampleProbability>());
    }

    [Fact]
    public void Probabilities_that_miss_a_whole_sum_by_rounding_still_give_a_fixed_size()
    {
        foreach (var (last, number) in new[] { (0.5000005, 0.0), (0.4999995, 0.0), (0.5000005, 1.0), (0.4999995, 1.0) })
        {
            var frame = Designs.Frame(
                Layouts.Space("line", 4),
                [0.5, 0.5, 0.5, last],
                ("v", Enumerable.Repeat(number, 4))
            );
            Assert.Equal(2, Designs.Sampler("scps, random-numbers: v", frame).Draw(new(1)).Count);
        }
    }

    // Grafström 2012, section 3.1, as printed: sort everything, and fill each ring from its smallest bound up.
    private static List<int> Plain(EuclideanSpace space, double[] p, ImmutableArray<double> numbers)
    {
        bool Open(int unit) => p[unit] is > 1e-12 and < 1 - 1e-12;
        foreach (var j in Enumerable.Range(0, p.Length).Where(Open))
        {
            var (own, left) = (p[j], 1.0);
            p[j] = numbers[j] < own ? 1 : 0;
            double Bound(int unit) => Math.Min(p[unit] / (1 - own), (1 - p[unit]) / own);
            foreach (
                var ring in Enumerable
                    .Range(0, p.Length)
                    .Where(Open)
                    .GroupBy(unit => space.SquaredChord(j, unit))
                    .OrderBy(ring => ring.Key)
                    .TakeWhile(_ => left > 1e-12)
            )
            {
                var waiting = ring.Count();
                foreach (var unit in ring.OrderBy(Bound))
                {
                    var weight = Math.Min(Bound(unit), left / waiting--);
                    p[unit] -= (p[j] - own) * weight;
                    left -= weight;
                }
            }
        }

        return [.. Enumerable.Range(0, p.Length).Where(unit => p[unit] > 0.5)];
    }
}
