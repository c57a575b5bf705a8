using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Sampling.Geo;

/// <summary>Finds the shapes at some places, in one pass over the shapes.</summary>
internal static class ShapeSearch
{
    /// <summary>For each place, the index of the nearest shape within some metres, or −1.</summary>
    public static int[] Nearest(
        IEnumerable<Geometry?> shapes,
        IReadOnlyList<Position> places,
        double metres,
        Ground ground,
        bool isGeographic
    )
    {
        var found = places.Select(_ => -1).ToArray();
        var gaps = places.Select(_ => double.PositiveInfinity).ToArray();
        var reach = metres / ground.MetresPerUnit;
        foreach (
            var (row, place, gap) in Near(shapes, places, reach, isGeographic)
                .Where(near => near.Gap < gaps[near.Place])
        )
        {
            (found[place], gaps[place]) = (row, gap);
        }

        return found;
    }

    /// <summary>Each pair of a shape and a place that are within a distance, in the units of the coordinates.</summary>
    public static IEnumerable<(int Row, int Place, double Gap)> Near(
        IEnumerable<Geometry?> shapes,
        IReadOnlyList<Position> places,
        double reach,
        bool isGeographic
    )
    {
        var index = new STRtree<(int Place, Point Point)>();
        double[] turns = isGeographic ? [-360, 0, 360] : [0];
        foreach (var (place, (x, y)) in places.Index().Where(entry => entry.Item.IsKnown))
        {
            foreach (var turned in turns.Select(turn => x + turn))
            {
                index.Insert(new(turned - reach, turned + reach, y - reach, y + reach), (place, new(turned, y)));
            }
        }

        foreach (var (row, shape) in shapes.Index())
        {
            foreach (var (place, point) in shape is { IsEmpty: false } ? index.Query(shape.EnvelopeInternal) : [])
            {
                if (shape!.Distance(point) is var gap && gap <= reach)
                {
                    yield return (row, place, gap);
                }
            }
        }
    }
}
