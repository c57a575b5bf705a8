namespace Sampling.Engine.Analysis.Advising.Criteria;

/// <summary>What units that share some of their noise have in common.</summary>
internal enum Likeness
{
    Proxy,
    Place,
    Row,
    Auxiliary,
    Stratum,
}

/// <summary>A random effect for each of some cells.</summary>
/// <param name="Cells">Each unit's cell.</param>
/// <param name="Loadings">What the effect is multiplied by for each unit; null for the unit's own spread.</param>
internal sealed record NoiseLayer(int[] Cells, double[]? Loadings = null);

/// <summary>Correlated noise, as the sum of independent layers of equal variance.</summary>
/// <remarks>
/// Two units are correlated by the share of layers in which they lie in one cell. The error of a sample then takes a
/// pass over its own units, where a correlation function would take one over their pairs and the frame.
/// </remarks>
internal sealed record NoisePattern(Likeness Likeness, IReadOnlyList<NoiseLayer> Layers)
{
    private const int LeastInCell = 4,
        MostAuxiliaries = 6;

    /// <summary>The patterns that what is known of the units allows.</summary>
    public static List<NoisePattern> Of(Frame frame, string proxy, AdviceRequest request)
    {
        var random = new RandomSource(request.Seed, "advise-noise");
        List<NoisePattern> patterns = [new(Likeness.Proxy, Mosaics([frame.Numbers(proxy)], 3, [1, 2, 4], random))];
        if (frame.Coordinates is not null && frame.Space is EuclideanSpace space)
        {
            patterns.Add(new(Likeness.Place, Mosaics(space.Axes, 4, [2, 3, 5, 7], random)));
        }

        if (request.OrderIsMeaningful)
        {
            patterns.Add(new(Likeness.Row, Mosaics(EuclideanSpace.AlongList(frame).Axes, 3, [2, 4, 6], random)));
        }

        var others = request
            .Auxiliary.Except(request.Proxies, StringComparer.OrdinalIgnoreCase)
            .Select(frame.Numbers)
            .ToList();
        if (others.Count > 0)
        {
            var bends = others.Take(MostAuxiliaries).SelectMany(values => Mosaics([values], 1, [2], random));
            patterns.Add(new(Likeness.Auxiliary, [.. others.Select(Slope), .. bends]));
        }

        if (request.Labels.Count > 0)
        {
            patterns.Add(
                new(
                    Likeness.Stratum,
                    [.. request.Labels.Select(column => new NoiseLayer(Groups.By(frame, [column]).Of))]
                )
            );
        }

        return patterns;
    }

    private static NoiseLayer Slope(ImmutableArray<double> values)
    {
        var mean = values.Average();
        var deviation = Math.Sqrt(values.Average(value => (value - mean) * (value - mean)));
        return new(new int[values.Length], [.. values.Select(value => deviation > 0 ? (value - mean) / deviation : 0)]);
    }

    // Each tree halves its cells again and again, unevenly and in random directions. It gives a layer at each depth.
    private static List<NoiseLayer> Mosaics(
        IReadOnlyList<ImmutableArray<double>> axes,
        int trees,
        int[] depths,
        RandomSource random
    )
    {
        List<NoiseLayer> layers = [];
        var count = axes[0].Length;
        for (var tree = 0; tree < trees; tree++)
        {
            List<int[]> cells =
            [
                [.. Enumerable.Range(0, count)],
            ];
            for (var depth = 1; depth <= depths[^1]; depth++)
            {
                cells = [.. cells.SelectMany(cell => Halves(cell, axes, random))];
                if (depths.Contains(depth))
                {
                    var numbers = new int[count];
                    foreach (var (number, cell) in cells.Index())
                    {
                        Array.ForEach(cell, unit => numbers[unit] = number);
                    }

                    layers.Add(new(numbers));
                }
            }
        }

        return layers;
    }

    private static int[][] Halves(int[] cell, IReadOnlyList<ImmutableArray<double>> axes, RandomSource random)
    {
        if (cell.Length < 2 * LeastInCell)
        {
            return [cell];
        }

        var heights = new double[cell.Length];
        foreach (var axis in axes)
        {
            var direction = random.NextDouble() + random.NextDouble() + random.NextDouble() - 1.5;
            for (var place = 0; place < cell.Length; place++)
            {
                heights[place] += direction * axis[cell[place]];
            }
        }

        Array.Sort(heights, cell);
        var at = heights[(int)(cell.Length * (0.25 + (0.5 * random.NextDouble())))];
        var cut = Array.IndexOf(heights, at) is > 0 and var first ? first : Array.LastIndexOf(heights, at) + 1;
        return cut < cell.Length ? [cell[..cut], cell[cut..]] : [cell];
    }
}
