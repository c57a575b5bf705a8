namespace Sampling.Engine.Analysis.Drawing;

/// <summary>Divides sites into panels that are each well spread, with each stratum shared in proportion.</summary>
/// <remarks>
/// The sites are laid along a path that visits the strata in turn, and dealt out in an even pattern that starts at a
/// random place, so that every site has the same chance of a panel. Swaps between panels of one size then improve the
/// spread, and those panels are named at random, which keeps the chances.
/// </remarks>
internal static class Panels
{
    /// <summary>The panel of each site, from 0.</summary>
    /// <param name="units">The sites.</param>
    /// <param name="sizes">The size of each panel. They sum to the number of sites.</param>
    /// <param name="stratumOf">The label of a unit's stratum.</param>
    /// <param name="space">Where the frame's units are.</param>
    /// <param name="random">The generator.</param>
    public static int[] Divide(int[] units, int[] sizes, Func<int, string> stratumOf, Space space, RandomSource random)
    {
        if (units.Length == 0)
        {
            return [];
        }

        var pattern = EvenPattern(sizes);
        var next = random.Next(units.Length);
        var sites = new GroupedSite[units.Length];
        Dictionary<(string Stratum, int Size), int> kinds = [];
        foreach (var stratum in Enumerable.Range(0, units.Length).GroupBy(row => stratumOf(units[row])))
        {
            int[] path = [.. stratum];
            random.Shuffle<int>(path);
            Arrange(path, (first, second) => space.Between(units[first], units[second]), random);
            foreach (var row in path)
            {
                var panel = pattern[next++ % pattern.Length];
                kinds.TryAdd((stratum.Key, sizes[panel]), kinds.Count);
                sites[row] = new(units[row], panel, kinds[(stratum.Key, sizes[panel])]);
            }
        }

        Interleaving.Improve(sites, sizes.Length, space, random);
        var names = NamedAtRandom(sizes, random);
        return Array.ConvertAll(sites, site => names[site.Group]);
    }

    private static int[] EvenPattern(int[] sizes) =>
        [
            .. sizes
                .SelectMany(
                    (size, panel) =>
                        Enumerable
                            .Range(0, size)
                            .Select(turn => (Panel: panel, Time: (turn + ((panel + 0.5) / sizes.Length)) / size))
                )
                .OrderBy(turn => turn.Time)
                .Select(turn => turn.Panel),
        ];

    private static int[] NamedAtRandom(int[] sizes, RandomSource random)
    {
        var names = new int[sizes.Length];
        foreach (var alike in Enumerable.Range(0, sizes.Length).GroupBy(panel => sizes[panel]))
        {
            int[] shuffled = [.. alike];
            random.Shuffle<int>(shuffled);
            foreach (var (panel, name) in alike.Zip(shuffled))
            {
                names[panel] = name;
            }
        }

        return names;
    }

    // Halves the sites between two that are far apart, and then each half, so that near sites are near on the path.
    private static void Arrange(ArraySegment<int> path, Func<int, int, double> distance, RandomSource random)
    {
        if (path.Count <= 2)
        {
            return;
        }

        var any = path[random.Next(path.Count)];
        var start = path.MaxBy(site => distance(any, site));
        var end = path.MaxBy(site => distance(start, site));
        double Along(int site) =>
            (distance(start, site) - distance(end, site)) * (distance(start, site) + distance(end, site));
        path.OrderBy(Along).ToArray().CopyTo(path.AsSpan());
        Arrange(path[..(path.Count / 2)], distance, random);
        Arrange(path[(path.Count / 2)..], distance, random);
    }
}
