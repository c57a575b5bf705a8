namespace Sampling.Geo;

/// <summary>The figure of the Earth that a datum rests on. An inverse flattening of 0 makes it a sphere.</summary>
internal sealed record Ellipsoid(double SemiMajor, double InverseFlattening)
{
    public static Ellipsoid Wgs84 { get; } = new(6_378_137, 298.257223563);

    public double SquaredEccentricity => InverseFlattening == 0 ? 0 : (2 - (1 / InverseFlattening)) / InverseFlattening;

    public static Ellipsoid OfAxes(double major, double minor) =>
        new(major, major == minor ? 0 : major / (major - minor));

    public bool Agrees(Ellipsoid other) =>
        Math.Abs(SemiMajor - other.SemiMajor) < 0.5 && Math.Abs(SquaredEccentricity - other.SquaredEccentricity) < 1e-7;

    /// <summary>A place on the surface, in metres from the centre.</summary>
    public Vector InSpace(Position degrees)
    {
        var (sinEast, cosEast) = double.SinCosPi(degrees.X / 180);
        var (sinNorth, cosNorth) = double.SinCosPi(degrees.Y / 180);
        var squared = SquaredEccentricity;
        var normal = SemiMajor / Math.Sqrt(1 - (squared * sinNorth * sinNorth));
        return new(normal * cosNorth * cosEast, normal * cosNorth * sinEast, normal * (1 - squared) * sinNorth);
    }

    /// <summary>A conformal measure of how far a latitude is from the north pole (Snyder 1987, eq. 15-9).</summary>
    public double FromPole(double latitude)
    {
        var eccentricity = Math.Sqrt(SquaredEccentricity);
        return double.TanPi((90 - latitude) / 360)
            * Math.Exp(eccentricity * Math.Atanh(eccentricity * double.SinPi(latitude / 180)));
    }

    /// <summary>The area between the equator and a latitude, for each radian of longitude (Snyder 1987, eq. 3-12).</summary>
    public double ZoneArea(double latitude)
    {
        var sine = double.SinPi(latitude / 180);
        var squared = SquaredEccentricity;
        if (squared == 0)
        {
            return SemiMajor * SemiMajor * sine;
        }

        var eccentricity = Math.Sqrt(squared);
        var terms = (sine / (1 - (squared * sine * sine))) + (Math.Atanh(eccentricity * sine) / eccentricity);
        return SemiMajor * SemiMajor * (1 - squared) * terms / 2;
    }
}

/// <summary>A place or a step in space.</summary>
internal readonly record struct Vector(double X, double Y, double Z)
{
    public static Vector operator -(Vector to, Vector from) => new(to.X - from.X, to.Y - from.Y, to.Z - from.Z);

    public double Dot(Vector other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
}

/// <summary>A Helmert transformation to WGS 84.</summary>
/// <param name="Parameters">
/// Three shifts in metres; then, if any, three rotations of the position vector in seconds of arc, and a scale in parts
/// per million.
/// </param>
/// <param name="Bounds">Where it holds: west, south, east and north. Null for anywhere.</param>
internal sealed record Shift(double[] Parameters, double[]? Bounds = null)
{
    public bool IsNothing => Array.TrueForAll(Parameters, value => value == 0);

    public bool Holds(Position degrees, double margin) =>
        Bounds is not [var west, var south, var east, var north]
        || (
            degrees.X >= west - margin
            && degrees.X <= east + margin
            && degrees.Y >= south - margin
            && degrees.Y <= north + margin
        );
}

/// <summary>A geodetic datum.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Ellipsoid">Its ellipsoid.</param>
/// <param name="Shifts">Its transformations to WGS 84, the best first. None if they are not known.</param>
/// <param name="Accuracy">How many metres those may be off.</param>
internal sealed record Datum(
    string Name,
    Ellipsoid Ellipsoid,
    IReadOnlyList<Shift> Shifts,
    double Accuracy = double.NaN
)
{
    public bool CountsAsWgs84 => Shifts is [{ IsNothing: true }] && Ellipsoid.Agrees(Ellipsoid.Wgs84);

    public bool Agrees(Datum other) =>
        Name == other.Name
        && Ellipsoid.Agrees(other.Ellipsoid)
        && Shifts
            .SelectMany(shift => shift.Parameters)
            .SequenceEqual(other.Shifts.SelectMany(shift => shift.Parameters));
}
