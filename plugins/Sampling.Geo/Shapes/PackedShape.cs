using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Polygons or lines as plain arrays, to be kept in memory.</summary>
/// <remarks>The library has an object for each vertex, and the collector would visit them all again and again.</remarks>
internal sealed class PackedShape
{
    // Whether each ring is a hole in the shell before it; null for lines.
    private readonly bool[]? _isHole;

    /// <param name="shape">Only polygons, or only lines.</param>
    public PackedShape(Geometry shape)
    {
        Bounds = shape.EnvelopeInternal;
        Paths = Parts.Places(shape);
        if (shape.Dimension != Dimension.Surface)
        {
            Size = shape.Length;
            return;
        }

        Size = shape.Area;
        _isHole = new bool[Paths.Length];
        var shell = 0;
        foreach (var polygon in Parts.Of<Polygon>(shape))
        {
            _isHole.AsSpan(shell + 1, polygon.NumInteriorRings).Fill(true);
            shell += 1 + polygon.NumInteriorRings;
        }
    }

    public Envelope Bounds { get; }

    /// <summary>Its rings or its lines.</summary>
    public Position[][] Paths { get; }

    /// <summary>Its area or its length, in the units of its coordinates.</summary>
    public double Size { get; }

    public bool IsHole(int path) => _isHole?[path] ?? false;

    public Geometry Unpack()
    {
        var shapes = GeometryFactory.Default;
        var paths = Array.ConvertAll(Paths, path => Array.ConvertAll(path, place => new Coordinate(place.X, place.Y)));
        if (_isHole is null)
        {
            return shapes.CreateMultiLineString(Array.ConvertAll(paths, shapes.CreateLineString));
        }

        var rings = Array.ConvertAll(paths, shapes.CreateLinearRing);
        List<Polygon> polygons = [];
        for (int shell = 0, end; shell < rings.Length; shell = end)
        {
            end = Array.IndexOf(_isHole, false, shell + 1) is >= 0 and var next ? next : rings.Length;
            polygons.Add(shapes.CreatePolygon(rings[shell], rings[(shell + 1)..end]));
        }

        return shapes.CreateMultiPolygon([.. polygons]);
    }
}
