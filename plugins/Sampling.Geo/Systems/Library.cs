using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Sampling.Geo;

/// <summary>A transformation and its reverse.</summary>
internal sealed record Transformation(Func<Position, Position> Forward, Func<Position, Position> Reverse);

/// <summary>The projections and datum shifts of ProjNET.</summary>
/// <remarks>
/// It is handed degrees and metres alone, with no false origin, so that its reading of units and dialects plays no part.
/// </remarks>
internal static class Library
{
    private static readonly CoordinateSystemFactory Systems = new();

    /// <summary>From degrees on a datum to WGS 84.</summary>
    public static Transformation Shift(Ellipsoid ellipsoid, Shift shift)
    {
        double At(int index) => shift.Parameters.ElementAtOrDefault(index);
        var local = Geographic(ellipsoid, new(At(0), At(1), At(2), At(3), At(4), At(5), At(6)));
        return Between(local, GeographicCoordinateSystem.WGS84);
    }

    /// <summary>From degrees to metres, by the projection of that name.</summary>
    public static Transformation Project(string name, Ellipsoid ellipsoid, Projection projection)
    {
        (string Name, double Value)[] parameters =
        [
            ("latitude_of_origin", projection.Latitude),
            ("latitude_of_center", projection.Latitude),
            ("central_meridian", projection.Longitude),
            ("longitude_of_center", projection.Longitude),
            ("standard_parallel_1", projection.FirstParallel),
            ("standard_parallel_2", projection.SecondParallel),
            ("pseudo_standard_parallel_1", projection.FirstParallel),
            ("azimuth", projection.Azimuth),
            ("rectified_grid_angle", projection.GridAngle),
            ("scale_factor", projection.Scale),
            ("false_easting", 0),
            ("false_northing", 0),
        ];
        var given = parameters
            .Where(entry => !double.IsNaN(entry.Value))
            .Select(entry => new ProjectionParameter(entry.Name, entry.Value));
        var geographic = Geographic(ellipsoid, null);
        var projected = Systems.CreateProjectedCoordinateSystem(
            name,
            geographic,
            Systems.CreateProjection(name, name, [.. given]),
            LinearUnit.Metre,
            new("x", AxisOrientationEnum.East),
            new("y", AxisOrientationEnum.North)
        );
        return Between(geographic, projected);
    }

    private static GeographicCoordinateSystem Geographic(Ellipsoid ellipsoid, Wgs84ConversionInfo? shift)
    {
        var figure =
            ellipsoid.InverseFlattening == 0
                ? Systems.CreateEllipsoid("sphere", ellipsoid.SemiMajor, ellipsoid.SemiMajor, LinearUnit.Metre)
                : Systems.CreateFlattenedSphere(
                    "ellipsoid",
                    ellipsoid.SemiMajor,
                    ellipsoid.InverseFlattening,
                    LinearUnit.Metre
                );
        return Systems.CreateGeographicCoordinateSystem(
            "degrees",
            AngularUnit.Degrees,
            Systems.CreateHorizontalDatum("datum", DatumType.HD_Geocentric, figure, shift),
            PrimeMeridian.Greenwich,
            new("longitude", AxisOrientationEnum.East),
            new("latitude", AxisOrientationEnum.North)
        );
    }

    private static Transformation Between(CoordinateSystem from, CoordinateSystem to)
    {
        var factory = new CoordinateTransformationFactory();
        var forward = factory.CreateFromCoordinateSystems(from, to).MathTransform;
        var reverse = factory.CreateFromCoordinateSystems(to, from).MathTransform;
        return new(position => Apply(forward, position), position => Apply(reverse, position));
    }

    private static Position Apply(MathTransform transform, Position position)
    {
        try
        {
            var (x, y) = transform.Transform(position.X, position.Y);
            return new(x, y);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // It throws exceptions of any type for a place that is off the map.
            return Position.Unknown;
        }
    }
}
