using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Turns uniform fractions into places that are uniform on the ground.</summary>
internal static class Placement
{
    // Its multiples fill an interval more evenly than those of any other number.
    private const double GoldenRatio = 0.6180339887498949;
    private const int MostRounds = 10_000;

    public static void AlongLines(
        Geometry shape,
        Ground ground,
        double length,
        ReadOnlySpan<double> fractions,
        Span<Position> places
    )
    {
        var (done, passed, end) = (0, 0.0, Position.Unknown);
        foreach (var segment in ground.Segments(shape))
        {
            for (; done < places.Length && fractions[done] * length < passed + segment.Length; done++)
            {
                places[done] = Parts.Between(
                    segment.From,
                    segment.To,
                    ((fractions[done] * length) - passed) / segment.Length
                );
            }

            passed += segment.Length;
            end = segment.To;
        }

        places[done..].Fill(end);
    }

    /// <remarks>
    /// Where the map is not true to scale, a place is kept with a chance in proportion to the ground that the map
    /// squeezes into it, and otherwise drawn again.
    /// </remarks>
    public static void InPolygons(
        Geometry shape,
        Ground ground,
        ReadOnlySpan<double> fractions,
        RandomSource random,
        Span<Position> places
    )
    {
        var sweep = new PolygonSweep(shape);
        var densest = ground.IsFlat ? 0 : Densest(shape.EnvelopeInternal, ground);
        List<int> pending = [.. Enumerable.Range(0, places.Length)];
        var below = fractions.ToArray();
        for (var round = 0; round < MostRounds && pending.Count > 0; round++)
        {
            var found = new Position[below.Length];
            sweep.Find(below, Lattice(below.Length, random), found);
            List<int> rejected = [];
            for (var entry = 0; entry < found.Length; entry++)
            {
                places[pending[entry]] = found[entry];
                if (
                    !found[entry].IsKnown
                    || (!ground.IsFlat && random.NextDouble() * densest > ground.Density(found[entry]))
                )
                {
                    rejected.Add(pending[entry]);
                }
            }

            pending = rejected;
            below = [.. pending.Select(_ => random.NextDouble())];
            Array.Sort(below);
        }

        if (pending.Count > 0)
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
            share = (share + GoldenRatio) % 1;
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
