using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Turns uniform fractions into places that are uniform on the ground.</summary>
internal static class Placement
{
    // Its multiples fill an interval more evenly than those of any other number.
    private const double GoldenRatio = 0.6180339887498949;
    private const int MostRounds = 10_000;

    public static void AlongLines(
        PlainShape shape,
        Ground ground,
        double length,
        ReadOnlySpan<double> fractions,
        Span<Position> places
    )
    {
        var (done, passed, end) = (0, 0.0, Position.Unknown);
        foreach (var path in shape.Paths)
        {
            var line = ground.Densified(path);
            var steps = ground.Steps(line);
            for (var step = 0; step < steps.Length; step++)
            {
                for (; done < places.Length && fractions[done] * length < passed + steps[step]; done++)
                {
                    var share = ((fractions[done] * length) - passed) / steps[step];
                    places[done] = Parts.Between(line[step], line[step + 1], share);
                }

                passed += steps[step];
            }

            end = line[^1];
        }

        places[done..].Fill(end);
    }

    /// <remarks>
    /// Where the map is not true to scale, a place is kept with a chance in proportion to the ground that the map
    /// squeezes into it, and otherwise drawn again.
    /// </remarks>
    public static void InPolygons(
        PlainShape shape,
        Ground ground,
        ReadOnlySpan<double> fractions,
        RandomSource random,
        Span<Position> places
    )
    {
        var sweep = new PolygonSweep(shape);
        var densest = ground.IsFlat ? 0 : Densest(shape.Bounds, ground);
        List<int>? pending = null;
        var below = fractions.ToArray();
        for (var round = 0; round < MostRounds && below.Length > 0; round++)
        {
            var found = new Position[below.Length];
            sweep.Find(below, Lattice(below.Length, random), found);
            List<int> rejected = [];
            for (var entry = 0; entry < found.Length; entry++)
            {
                var place = pending?[entry] ?? entry;
                places[place] = found[entry];
                if (
                    !found[entry].IsKnown
                    || (!ground.IsFlat && random.NextDouble() * densest > ground.Density(found[entry]))
                )
                {
                    rejected.Add(place);
                }
            }

            pending = rejected;
            below = new double[rejected.Count];
            for (var entry = 0; entry < below.Length; entry++)
            {
                below[entry] = random.NextDouble();
            }

            Array.Sort(below);
        }

        if (below.Length > 0)
        {
            throw new InputException("no place can be found in this polygon. Repair or remove it.");
        }
    }

    private static double[] Lattice(int count, RandomSource random)
    {
        var shares = new double[count];
        var share = random.NextDouble();
        for (var index = 0; index < count; index++)
        {
            shares[index] = share;
            share += GoldenRatio;
            share -= share < 1 ? 0 : 1;
        }

        return shares;
    }

    // The scale is smooth, so its peak between the lattice's places is within the allowance.
    private static double Densest(Envelope box, Ground ground)
    {
        const double SmallMetres = 100_000;
        var isSmall = box.Diameter * ground.MetresPerUnit < SmallMetres;
        var greatest = Parts
            .Lattice(box, isSmall ? 2 : 25)
            .Select(ground.Density)
            .Where(double.IsFinite)
            .DefaultIfEmpty()
            .Max();
        return greatest * (isSmall ? 1.0002 : 1.01);
    }
}
