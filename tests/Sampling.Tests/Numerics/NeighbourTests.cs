#pragma warning disable SAMPLING001 // These tests hold the experimental kernels.

using Sampling.Numerics.Neighbours;

namespace Sampling.Tests.Numerics;

public class NeighbourTests
{
    [Theory]
    [MemberData(nameof(Layouts.Names), MemberType = typeof(Layouts))]
    public void The_nearest_units_are_those_of_a_full_sort(string layout)
    {
        foreach (var count in new[] { 1, 2, 17, 256, 257, 1100 })
        {
            var points = Layouts.Space(layout, count);
            foreach (var space in new Space[] { points, new OpaqueSpace(points) })
            {
                var search = new NeighbourSearch(space);
                for (var unit = 0; unit < count; unit += 37)
                {
                    var all = Enumerable
                        .Range(0, count)
                        .Where(other => other != unit)
                        .Select(other => new NearUnit(other, space.Between(unit, other)))
                        .OrderBy(near => near.Distance)
                        .ToArray();
                    foreach (var wanted in new[] { 1, 3, 12, 13, 70 })
                    {
                        var expected = all.Where(near =>
                            near.Distance <= all[Math.Min(wanted, all.Length) - 1].Distance
                        );
                        Assert.True(
                            expected.SequenceEqual(search.Nearest(unit, wanted).ToArray()),
                            $"N = {count}, unit {unit}, k = {wanted}"
                        );
                    }
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Layouts.Names), MemberType = typeof(Layouts))]
    public void The_mean_nearest_distance_is_that_of_trying_every_pair(string layout)
    {
        var space = Layouts.Space(layout, 400);
        var units = Enumerable.Range(0, space.Count).ToArray();
        var expected = units.Average(unit =>
            units.Where(other => other != unit).Min(other => space.Between(unit, other))
        );
        Assert.Equal(expected, new NeighbourSearch(space).MeanNearestDistance(), 1e-10);
        Assert.Equal(expected, new NeighbourSearch(new OpaqueSpace(space)).MeanNearestDistance(), 1e-10);
    }

    [Theory]
    [MemberData(nameof(Layouts.Names), MemberType = typeof(Layouts))]
    public void Voronoi_balance_follows_its_definition(string layout)
    {
        var space = Layouts.Space(layout, 1001);
        var random = new RandomSource(5);
        foreach (var n in new[] { 1, 30, 300 })
        {
            ImmutableArray<double> probabilities =
            [
                .. Enumerable.Range(0, space.Count).Select(_ => 2 * random.NextDouble() * n / space.Count),
            ];
            int[] units = [.. Enumerable.Range(0, n).Select(_ => random.Next(space.Count))];
            var received = new double[n];
            for (var unit = 0; unit < space.Count; unit++)
            {
                var least = units.Min(site => space.Between(unit, site));
                var tied = Enumerable.Range(0, n).Where(row => space.Between(unit, units[row]) == least).ToList();
                tied.ForEach(row => received[row] += probabilities[unit] / tied.Count);
            }

            var expected = received.Average(cell => (cell - 1) * (cell - 1));
            Assert.Equal(expected, new VoronoiBalance(space, probabilities).Of(units, threads: 2), 1e-10);
            Assert.Equal(expected, new VoronoiBalance(new OpaqueSpace(space), probabilities).Of(units), 1e-10);
        }
    }

    [Theory]
    [MemberData(nameof(Layouts.Names), MemberType = typeof(Layouts))]
    public void A_balance_has_the_same_bits_however_many_samples_were_measured_before(string layout)
    {
        foreach (var count in new[] { 5, 64, 255 })
        {
            var (space, random) = (Layouts.Space(layout, count), new RandomSource(count));
            ImmutableArray<double> probabilities = [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
            var used = new VoronoiBalance(space, probabilities);
            for (var sample = 0; sample < 150; sample++)
            {
                int[] units = [.. Enumerable.Range(0, 1 + random.Next(count)).Select(_ => random.Next(count))];
                Assert.Equal(new VoronoiBalance(space, probabilities).Of(units), used.Of(units));
            }
        }
    }

    [Fact]
    public void Rounding_in_the_coordinates_does_not_break_ties()
    {
        var line = new EuclideanSpace([
            [0.1, 0.2, 0.3],
        ]);
        Assert.Equal(0, new VoronoiBalance(line, [0.75, 0.5, 0.75]).Of([0, 2]));
        Assert.Equal(2, new NeighbourSearch(line).Nearest(1, 1, tolerance: 1e-9).Length);
    }

    [Fact]
    public void The_tree_is_the_same_on_any_number_of_threads()
    {
        var space = Layouts.Space("far-offset", 110_000);
        int[] units = [.. Enumerable.Range(0, space.Count)];
        Assert.True(BoxTree.Over(space.Axes, units, 1).Ids.SequenceEqual(BoxTree.Over(space.Axes, units, 4).Ids));
    }
}
