namespace Sampling.Geo;

/// <summary>Builds the transformation from degrees to a projection's metres, without its false origin.</summary>
/// <remarks>The three that the library lacks are from Snyder (1987).</remarks>
internal static class Projector
{
    public static Transformation Of(Projection projection, Ellipsoid ellipsoid)
    {
        Transformation Named(string name) => Library.Project(name, ellipsoid, projection);

        // The library's conic and Mercator projections are built at scale 1, and scaled here.
        Transformation Unscaled(string name, Ellipsoid figure) =>
            Library.Project(name, figure, projection with { Scale = 1 });

        return projection.Method switch
        {
            Method.TransverseMercator => Named("transverse_mercator"),
            Method.TransverseMercatorSouth => Scaled(Named("transverse_mercator"), -1),
            Method.Mercator => Scaled(Unscaled("mercator_1sp", ellipsoid), ScaleOfCylinder(projection, ellipsoid)),
            Method.WebMercator => Unscaled("mercator_1sp", ellipsoid with { InverseFlattening = 0 }),
            Method.LambertConic => Scaled(Unscaled("lambert_conformal_conic_2sp", ellipsoid), projection.Scale),
            Method.Albers => Named("albers"),
            Method.LambertAzimuthal => Named("lambert_azimuthal_equal_area"),
            Method.ObliqueStereographic => Named("oblique_stereographic"),
            Method.HotineNaturalOrigin or Method.HotineCentre => Oblique(new(projection, ellipsoid)),
            Method.Cassini => Named("cassini_soldner"),
            Method.Polyconic => Named("polyconic"),
            Method.Krovak => Named("krovak"),
            Method.PolarStereographic => Polar(projection, ellipsoid),
            Method.CylindricalEqualArea => Cylindrical(projection, ellipsoid),
            _ => Sinusoidal(projection, ellipsoid),
        };
    }

    private static Transformation Scaled(Transformation plain, double scale) =>
        new(
            degrees => plain.Forward(degrees) is var (x, y) ? new(scale * x, scale * y) : default,
            metres => plain.Reverse(new(metres.X / scale, metres.Y / scale))
        );

    private static Transformation Oblique(Hotine projection) => new(projection.Forward, projection.Reverse);

    private static double ScaleOfCylinder(Projection projection, Ellipsoid ellipsoid) =>
        double.IsNaN(projection.FirstParallel)
            ? projection.Scale
            : Parallel(projection.FirstParallel, ellipsoid) / ellipsoid.SemiMajor;

    /// <summary>The radius of a parallel.</summary>
    private static double Parallel(double latitude, Ellipsoid ellipsoid) => ellipsoid.InSpace(new(0, latitude)).X;

    private static double RadiansEast(Position degrees, Projection projection) =>
        double.DegreesToRadians(Math.IEEERemainder(degrees.X - projection.Longitude, 360));

    // Equations 21-33 and 21-34.
    private static Transformation Polar(Projection projection, Ellipsoid ellipsoid)
    {
        var pole = Math.Sign(projection.Latitude);
        var e = Math.Sqrt(ellipsoid.SquaredEccentricity);
        var trueScale = pole * projection.FirstParallel;
        var factor = double.IsNaN(trueScale)
            ? 2 * ellipsoid.SemiMajor * projection.Scale / Math.Sqrt(Math.Pow(1 + e, 1 + e) * Math.Pow(1 - e, 1 - e))
            : Parallel(trueScale, ellipsoid) / ellipsoid.FromPole(trueScale);
        return new(
            degrees =>
            {
                var radius = factor * ellipsoid.FromPole(pole * degrees.Y);
                var (sine, cosine) = Math.SinCos(RadiansEast(degrees, projection));
                return new(radius * sine, -pole * radius * cosine);
            },
            metres =>
                new(
                    projection.Longitude + double.RadiansToDegrees(Math.Atan2(metres.X, -pole * metres.Y)),
                    pole
                        * LatitudeAt(-double.Hypot(metres.X, metres.Y), latitude =>
                            -factor * ellipsoid.FromPole(latitude)
                        )
                )
        );
    }

    // Equations 10-13 to 10-15.
    private static Transformation Cylindrical(Projection projection, Ellipsoid ellipsoid)
    {
        var radius = Parallel(projection.FirstParallel, ellipsoid);
        double Northing(double latitude) => ellipsoid.ZoneArea(latitude) / radius;
        return new(
            degrees => new(radius * RadiansEast(degrees, projection), Northing(degrees.Y)),
            metres =>
                new(projection.Longitude + double.RadiansToDegrees(metres.X / radius), LatitudeAt(metres.Y, Northing))
        );
    }

    // Equations 3-21, 30-8 and 30-9.
    private static Transformation Sinusoidal(Projection projection, Ellipsoid ellipsoid)
    {
        var e2 = ellipsoid.SquaredEccentricity;
        var e4 = e2 * e2;
        var e6 = e4 * e2;
        double Northing(double latitude)
        {
            var angle = double.DegreesToRadians(latitude);
            return ellipsoid.SemiMajor
                * (
                    ((1 - (e2 / 4) - (3 * e4 / 64) - (5 * e6 / 256)) * angle)
                    - (((3 * e2 / 8) + (3 * e4 / 32) + (45 * e6 / 1024)) * Math.Sin(2 * angle))
                    + (((15 * e4 / 256) + (45 * e6 / 1024)) * Math.Sin(4 * angle))
                    - (35 * e6 / 3072 * Math.Sin(6 * angle))
                );
        }

        return new(
            degrees => new(Parallel(degrees.Y, ellipsoid) * RadiansEast(degrees, projection), Northing(degrees.Y)),
            metres =>
            {
                var latitude = LatitudeAt(metres.Y, Northing);
                return new(
                    projection.Longitude + double.RadiansToDegrees(metres.X / Parallel(latitude, ellipsoid)),
                    latitude
                );
            }
        );
    }

    /// <summary>The latitude at which a rising function has a value, by bisection to a tenth of a millimetre.</summary>
    public static double LatitudeAt(double value, Func<double, double> rising)
    {
        var (low, high) = (-90.0, 90.0);
        while (high - low > 1e-9)
        {
            var middle = (low + high) / 2;
            (low, high) = rising(middle) < value ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
