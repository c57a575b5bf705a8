using System.Buffers.Binary;
using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Reads shapes from well-known binary, in two dimensions, with curves as many short lines.</summary>
/// <remarks>The library's reader knows no curves.</remarks>
internal sealed class WellKnownBinary(byte[] bytes, int start)
{
    private const int DeepestNesting = 16;
    private static readonly GeometryFactory Shapes = GeometryFactory.Default;
    private int _at = start;
    private bool _isBigEndian;
    private int _ordinates;

    private enum Kind
    {
        Point = 1,
        LineString,
        Polygon,
        MultiPoint,
        MultiLineString,
        MultiPolygon,
        Collection,
        CircularString,
        CompoundCurve,
        CurvePolygon,
        MultiCurve,
        MultiSurface,
        PolyhedralSurface = 15,
        TriangulatedSurface,
        Triangle,
    }

    public static Geometry Read(byte[] bytes) => new WellKnownBinary(bytes, 0).Shape(0);

    /// <summary>Reads a shape after the header that a GeoPackage puts before it.</summary>
    public static Geometry ReadPackaged(byte[] bytes)
    {
        if (bytes is not [(byte)'G', (byte)'P', _, var flags, ..])
        {
            throw new FormatException("a shape lacks its header");
        }

        ReadOnlySpan<int> envelopeLengths = [0, 32, 48, 48, 64];
        return new WellKnownBinary(bytes, 8 + envelopeLengths[(flags >> 1) & 7]).Shape(0);
    }

    private static LineString Line(Coordinate[] points) =>
        Shapes.CreateLineString(points is [var only] ? [only, only] : points);

    private static Polygon Surface(IEnumerable<Coordinate[]> rings)
    {
        LinearRing[] closed = [.. rings.Where(ring => ring.Length > 0).Select(Ring)];
        return closed.Length == 0 ? Shapes.CreatePolygon() : Shapes.CreatePolygon(closed[0], closed[1..]);
    }

    private static LinearRing Ring(Coordinate[] points)
    {
        while (points.Length < 4 || !points[0].Equals2D(points[^1]))
        {
            points = [.. points, points[0]];
        }

        return Shapes.CreateLinearRing(points);
    }

    private Geometry Shape(int depth)
    {
        if (depth > DeepestNesting)
        {
            throw new FormatException("shapes are nested too deeply");
        }

        Geometry Part() => Shape(depth + 1);
        return Header() switch
        {
            Kind.Point => Point() is var point && double.IsNaN(point.X)
                ? Shapes.CreatePoint()
                : Shapes.CreatePoint(point),
            Kind.LineString => Line(Points()),
            Kind.CircularString => Line(Arcs.AsLines(Points())),
            Kind.CompoundCurve => Line([.. Many(Part).SelectMany(part => part.Coordinates)]),
            Kind.Polygon or Kind.Triangle => Surface(Many(Points)),
            Kind.CurvePolygon => Surface(Many(Part).Select(ring => ring.Coordinates)),
            Kind.MultiPoint => Shapes.CreateMultiPoint(Many(() => (Point)Part())),
            Kind.MultiLineString or Kind.MultiCurve => Shapes.CreateMultiLineString(Many(() => (LineString)Part())),
            Kind.MultiPolygon or Kind.MultiSurface or Kind.PolyhedralSurface or Kind.TriangulatedSurface =>
                Shapes.CreateMultiPolygon(Many(() => (Polygon)Part())),
            Kind.Collection => Shapes.CreateGeometryCollection(Many(Part)),
            var other => throw new FormatException($"a shape has the unknown type {(int)other}"),
        };
    }

    // Heights and measures are told by thousands in the standard's codes, and by high bits in PostGIS's.
    private Kind Header()
    {
        _isBigEndian = bytes[_at++] == 0;
        var code = Whole();
        var thousands = (code & 0xFFFF) / 1000;
        var extra = thousands == 3 ? 2 : Math.Min(1, thousands);
        _ordinates = 2 + (int)(extra + (code >> 31) + ((code >> 30) & 1));
        _at += (code & 0x20000000) == 0 ? 0 : sizeof(int);
        return (Kind)((code & 0xFFFF) % 1000);
    }

    private T[] Many<T>(Func<T> read)
    {
        var items = new T[Count()];
        for (var index = 0; index < items.Length; index++)
        {
            items[index] = read();
        }

        return items;
    }

    private Coordinate[] Points()
    {
        var points = new Coordinate[Count()];
        for (var index = 0; index < points.Length; index++)
        {
            points[index] = Point();
        }

        return points;
    }

    private uint Count() =>
        Whole() is var count && count <= (bytes.Length - _at) / sizeof(int)
            ? count
            : throw new FormatException("a shape is cut short");

    private uint Whole()
    {
        var span = bytes.AsSpan(_at);
        _at += sizeof(uint);
        return _isBigEndian
            ? BinaryPrimitives.ReadUInt32BigEndian(span)
            : BinaryPrimitives.ReadUInt32LittleEndian(span);
    }

    private Coordinate Point()
    {
        var point = new Coordinate(Number(_at), Number(_at + sizeof(double)));
        _at += _ordinates * sizeof(double);
        return point;
    }

    private double Number(int at) =>
        _isBigEndian
            ? BinaryPrimitives.ReadDoubleBigEndian(bytes.AsSpan(at))
            : BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(at));
}
