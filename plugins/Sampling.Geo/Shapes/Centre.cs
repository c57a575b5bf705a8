using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.LinearReferencing;

namespace Sampling.Geo;

/// <summary>The centroid of a shape, by which designs spread it as a unit, and its area in its own coordinates.</summary>
internal sealed record Centre(Geometry Shape, Position Centroid, double Area)
{
    public static Centre Of(Geometry shape, bool isGeographic)
    {
        if (isGeographic)
        {
            shape = DateLine.Joined(shape);
        }

        // Measured from a corner, since products of coordinates near 1e7 would cost a small shape its digits.
        var west = shape.EnvelopeInternal.MinX;
        var south = shape.EnvelopeInternal.MinY;
        var local = Parts.Moved(shape, place => new(place.X - west, place.Y - south));
        var centre = local.Centroid;
        return new(shape, new(centre.X + west, centre.Y + south), local.Area);
    }

    /// <summary>The area of a shape in degrees. Lambert's cylindrical projection keeps the areas of the sphere.</summary>
    public static double AreaOnSphere(Geometry shape)
    {
        var west = shape.EnvelopeInternal.MinX;
        Position Project(Position degrees) =>
            new(
                EuclideanSpace.EarthRadius * double.DegreesToRadians(degrees.X - west),
                EuclideanSpace.EarthRadius * double.SinPi(degrees.Y / 180)
            );

        return Parts.Moved(shape, Project).Area;
    }

    /// <summary>A place inside the polygon or halfway along the line, if the centroid is not on it; else null.</summary>
    public Position? Substitute()
    {
        var centroid = new Coordinate(Centroid.X, Centroid.Y);
        if (Shape.Dimension == Dimension.Surface)
        {
            var isOutside = SimplePointInAreaLocator.Locate(centroid, Shape) == Location.Exterior;
            return isOutside ? Parts.At(Shape.InteriorPoint.Coordinate) : null;
        }

        if (Shape.Distance(new Point(centroid)) <= 1e-6 * Shape.EnvelopeInternal.Diameter)
        {
            return null;
        }

        return Parts.Of<LineString>(Shape).MaxBy(line => line.Length) is { } longest
            ? Parts.At(new LengthIndexedLine(longest).ExtractPoint(longest.Length / 2))
            : Parts.At(Shape.InteriorPoint.Coordinate);
    }
}
