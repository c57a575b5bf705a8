using System.Runtime.CompilerServices;
using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Tells whether a polygon is valid. A small ring without holes is settled without the library's index.</summary>
internal static class Validity
{
    private const int MostTriedInPairs = 64;

    public static bool Of(Geometry shape)
    {
        var isSmall = shape is { NumGeometries: 1, NumPoints: <= MostTriedInPairs };
        return (
                isSmall
                && shape.GetGeometryN(0) is Polygon { NumInteriorRings: 0 } only
                && IsPlainlySimple(only.Shell.Coordinates)
            ) || shape.IsValid;
    }

    // No two edges meet but at their common end. Any doubt is left to the library.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsPlainlySimple(Coordinate[] ring)
    {
        var edges = ring.Length - 1;
        for (var first = 0; first < edges; first++)
        {
            var (a, b) = (ring[first], ring[first + 1]);
            for (var second = first + 2; second < (first == 0 ? edges - 1 : edges); second++)
            {
                var (c, d) = (ring[second], ring[second + 1]);
                if (!(Side(a, b, c) * Side(a, b, d) > 0 || Side(c, d, a) * Side(c, d, b) > 0))
                {
                    return false;
                }
            }
        }

        return edges > 3;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Side(Coordinate from, Coordinate to, Coordinate point) =>
        ((to.X - from.X) * (point.Y - from.Y)) - ((to.Y - from.Y) * (point.X - from.X));
}
