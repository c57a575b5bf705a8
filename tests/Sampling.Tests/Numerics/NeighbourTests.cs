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
        var random = new RandomSource(5);

        // The last has enough units for each sampled one to earn a grid.
        foreach (var (count, n) in new[] { (1001, 1), (1001, 30), (1001, 300), (4001, 170) })
        {
            var space = Layouts.Space(layout, count);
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

    [Theory]
    [MemberData(nameof(Layouts.Names), MemberType = typeof(Layouts))]
    public void The_tree_is_that_of_sorting_along_the_widest_axis(string layout)
    {
        foreach (var count in new[] { 17, 33, 1000, 5003 })
        {
            var axes = Layouts.Space(layout, count).Axes;
            int[] units = [.. Enumerable.Range(0, count)];
            Assert.Equal(InKdOrder(axes, units), BoxTree.Over(axes, units).Ids.ToArray());
        }
    }

    [Theory]
    [MemberData(nameof(Layouts.Names), MemberType = typeof(Layouts))]
    public void Searches_that_go_together_list_the_leaf_of_every_point_within_reach(string layout)
    {
        var space = Layouts.Space(layout, 3000);
        var cursor = new TreeCursor(BoxTree.Over(space.Axes, [.. Enumerable.Range(0, space.Count)]));
        var (ids, random) = (cursor.Tree.Ids.ToArray(), new RandomSource(7));
        var lists = new LeafLists(cursor, mostLeaves: cursor.Tree.Leaves);
        var present = Enumerable.Range(0, space.Count).ToList();
        while (present.Count > 300)
        {
            int[] slots = [.. Enumerable.Range(0, LeafLists.MostSearches).Select(_ => random.Next(space.Count))];
            var radii = Array.ConvertAll(slots, slot => space.SquaredChord(ids[slot], random.Next(space.Count)) / 9);
            lists.Find(slots, radii);
            foreach (var (search, slot) in slots.Index())
            {
                var within = present.Where(other => space.SquaredChord(ids[slot], ids[other]) <= radii[search]);
                Assert.Subset(lists[search].ToArray().ToHashSet(), within.Select(other => other >> 4).ToHashSet());
            }

            var first = random.Next(present.Count - 300);
            present.GetRange(first, 300).ForEach(slot => cursor.Remove(slot >> 4, 1u << (slot & 15)));
            present.RemoveRange(first, 300);
        }
    }

    [Fact]
    public void A_search_with_too_many_leaves_is_given_up_and_spares_the_others()
    {
        var space = Layouts.Space("uniform", 3000);
        var lists = new LeafLists(new(BoxTree.Over(space.Axes, [.. Enumerable.Range(0, space.Count)])), mostLeaves: 4);
        lists.Find([0, 1000, 2000], [2, 0, double.PositiveInfinity]);
        Assert.Empty(lists[0].ToArray());
        Assert.Equal([1000 >> 4], lists[1].ToArray());
        Assert.Empty(lists[2].ToArray());
    }

    [Fact]
    public void The_tree_is_the_same_on_any_number_of_threads()
    {
        var space = Layouts.Space("far-offset", 110_000);
        int[] units = [.. Enumerable.Range(0, space.Count)];
        Assert.True(BoxTree.Over(space.Axes, units, 1).Ids.SequenceEqual(BoxTree.Over(space.Axes, units, 4).Ids));
    }

    // The plain twin of the vector code: a stable split at a power of two, until a leaf is left.
    private static int[] InKdOrder(ImmutableArray<ImmutableArray<double>> axes, int[] units)
    {
        if (units.Length <= BoxTree.LeafSize)
        {
            return units;
        }

        var widest = axes.MaxBy(axis => units.Max(unit => axis[unit]) - units.Min(unit => axis[unit]));
        var half = (int)System.Numerics.BitOperations.RoundUpToPowerOf2((uint)units.Length) / 2;
        var left = units.OrderBy(unit => widest[unit]).Take(half).ToHashSet();
        return [.. InKdOrder(axes, [.. units.Where(left.Contains)]), .. InKdOrder(axes, [.. units.Except(left)])];
    }
}
