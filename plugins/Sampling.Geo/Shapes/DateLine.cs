using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Makes shapes in degrees whole where they cross longitude 180, by letting their longitudes run past it.</summary>
internal static class DateLine
{
    /// <summary>A shape that is narrower across the date line than round the world, whether or not it is cut there.</summary>
    public static Geometry Joined(Geometry shape)
    {
        if (shape.EnvelopeInternal.Width <= 180)
        {
            return shape;
        }

        var joined = Eastward(shape);
        return joined.EnvelopeInternal.Width < 180 ? joined : shape;
    }

    /// <summary>A shape whose edges all go the short way round. Parts that are cut at the line stay as they are.</summary>
    public static Geometry Uncrossed(Geometry shape)
    {
        if (shape.EnvelopeInternal.Width <= 180)
        {
            return shape;
        }

        if (shape is GeometryCollection parts)
        {
            return shape.Factory.BuildGeometry(parts.Geometries.Select(Uncrossed).SelectMany(Parts.Of<Geometry>));
        }

        var moved = Eastward(shape);
        return Crosses(shape) && !Crosses(moved) ? moved : shape;
    }

    public static Position Wrapped(Position degrees) =>
        degrees.X > 180 ? degrees with { X = degrees.X - 360 } : degrees;

    // An edge from −180 to 180 runs the whole way round, as the edge of a zone does.
    private static bool Crosses(Geometry shape) =>
        Parts
            .Paths(shape)
            .Select(path => path.Coordinates)
            .Any(points =>
                points.Zip(points.Skip(1)).Any(edge => Math.Abs(edge.First.X - edge.Second.X) is > 180 and < 360)
            );

    private static Geometry Eastward(Geometry shape) =>
        Parts.Moved(shape, place => place.X < 0 ? place with { X = place.X + 360 } : place);
}
