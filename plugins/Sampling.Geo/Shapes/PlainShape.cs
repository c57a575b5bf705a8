using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Polygons or lines as plain arrays.</summary>
/// <param name="Bounds">Its bounds.</param>
/// <param name="Size">Its area or its length, in the units of its coordinates.</param>
/// <param name="Paths">Its rings or its lines.</param>
/// <param name="IsHole">Whether each ring is a hole in the shell before it; null for lines.</param>
internal sealed record PlainShape(Envelope Bounds, double Size, Position[][] Paths, bool[]? IsHole)
{
    public static PlainShape Of(LineString line) => new(line.EnvelopeInternal, line.Length, Parts.Places(line), null);

    public static PlainShape Of(Polygon polygon) =>
        new(polygon.EnvelopeInternal, polygon.Area, Parts.Places(polygon), [false, .. polygon.Holes.Select(_ => true)]);

    public Geometry ToGeometry()
    {
        var shapes = GeometryFactory.Default;
        var paths = Array.ConvertAll(Paths, path => Array.ConvertAll(path, place => new Coordinate(place.X, place.Y)));
        if (IsHole is null)
        {
            return shapes.CreateMultiLineString(Array.ConvertAll(paths, shapes.CreateLineString));
        }

        var rings = Array.ConvertAll(paths, shapes.CreateLinearRing);
        List<Polygon> polygons = [];
        for (int shell = 0, end; shell < rings.Length; shell = end)
        {
            end = Array.IndexOf(IsHole, false, shell + 1) is >= 0 and var next ? next : rings.Length;
            polygons.Add(shapes.CreatePolygon(rings[shell], rings[(shell + 1)..end]));
        }

        return shapes.CreateMultiPolygon([.. polygons]);
    }
}
