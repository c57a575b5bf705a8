using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>Measures shapes in square metres and metres: on a map that is true to scale, or on the ellipsoid.</summary>
/// <remarks>An edge is straight in the file's own coordinates, as a GIS draws it.</remarks>
internal sealed class Ground
{
    // The longest edge that is taken for straight on the ground too.
    private const double StepMetres = 500;
    private const double MetresPerDegree = 111_000;
    private const int MostStepsAcross = 4000;

    private readonly GeodeticSystem? _system;

    private Ground(GeodeticSystem? system, double metresPerUnit) => (_system, MetresPerUnit) = (system, metresPerUnit);

    /// <summary>Whether equal areas of the coordinates are equal on the ground.</summary>
    public bool IsFlat => _system is null;

    /// <summary>The length of a unit: exact on a flat map, and otherwise a rough guide.</summary>
    public double MetresPerUnit { get; }

    /// <summary>The map itself. Its unit is taken for a metre unless the system says otherwise.</summary>
    public static Ground Flat(GeodeticSystem? system) =>
        new(null, system?.MetresPerUnit is > 0 and var unit ? unit : 1);

    /// <summary>The ellipsoid if the system leads to it, and otherwise the map.</summary>
    public static Ground Of(GeodeticSystem? system, bool isGeographic)
    {
        if (isGeographic)
        {
            return new(system is { HasDegrees: true } ? system : GeodeticSystem.Wgs84, MetresPerDegree);
        }

        return system is { HasDegrees: true } ? new(system, system.MetresPerUnit) : Flat(system);
    }

    /// <summary>By what share a projected map's areas or lengths are wrong at a place; NaN if that is not known.</summary>
    public static double Distortion(GeodeticSystem? system, Position place, Dimension dimension)
    {
        if (system is not { HasDegrees: true, MetresPerUnit: var unit })
        {
            return double.NaN;
        }

        var scale = system.ScaleAt(place);
        return dimension == Dimension.Surface
            ? Math.Abs((unit * unit / scale.Area) - 1)
            : Math.Max(Math.Abs((unit / scale.Shortest) - 1), Math.Abs((unit / scale.Longest) - 1));
    }

    public double Area(Geometry shape) => Parts.Of<Polygon>(shape).Sum(polygon => Area(PlainShape.Of(polygon)));

    public double Area(PlainShape shape)
    {
        if (IsFlat)
        {
            return shape.Size * MetresPerUnit * MetresPerUnit;
        }

        return shape.Paths.Select((ring, index) => shape.IsHole![index] ? -Area(ring) : Area(ring)).Sum();
    }

    public double Length(Geometry shape) => Parts.Of<LineString>(shape).Sum(line => Length(PlainShape.Of(line)));

    public double Length(PlainShape shape) =>
        IsFlat ? shape.Size * MetresPerUnit : shape.Paths.Sum(line => Steps(Densified(line)).Sum());

    /// <summary>The metres from each of some places to the next.</summary>
    public double[] Steps(Position[] places)
    {
        var steps = new double[places.Length - 1];
        var last = InSpace(places[0]);
        for (var step = 0; step < steps.Length; step++)
        {
            var here = InSpace(places[step + 1]);
            steps[step] = Math.Sqrt((here - last).Dot(here - last));
            last = here;
        }

        return steps;
    }

    /// <summary>The square metres in a square unit at a place.</summary>
    public double Density(Position place) => _system?.ScaleAt(place).Area ?? MetresPerUnit * MetresPerUnit;

    /// <summary>A path in pieces that are straight on the ground.</summary>
    public Position[] Densified(Position[] path)
    {
        if (IsFlat)
        {
            return path;
        }

        var bounds = new Envelope();
        foreach (var (x, y) in path)
        {
            bounds.ExpandToInclude(x, y);
        }

        return Parts.Densified(path, Math.Max(StepMetres / MetresPerUnit, bounds.Diameter / MostStepsAcross));
    }

    private Vector InSpace(Position place) =>
        _system?.InSpace(place) ?? new(place.X * MetresPerUnit, place.Y * MetresPerUnit, 0);

    // Green's theorem, on the cylindrical projection that keeps the ellipsoid's areas. A ring that winds round a pole
    // is closed along that pole.
    private double Area(Position[] ring)
    {
        var degrees = Array.ConvertAll(Densified(ring), _system!.ToDegrees);
        var level = _system.Ellipsoid.ZoneArea(degrees[0].Y);
        var (area, winding, last) = (0.0, 0.0, 0.0);
        for (var next = 1; next < degrees.Length; next++)
        {
            var east = double.DegreesToRadians(Math.IEEERemainder(degrees[next].X - degrees[next - 1].X, 360));
            var height = _system.Ellipsoid.ZoneArea(degrees[next].Y) - level;
            area += east * (last + height) / 2;
            winding += east;
            last = height;
        }

        var pole = _system.Ellipsoid.ZoneArea(Math.CopySign(90, degrees[0].Y)) - level;
        return Math.Abs(area - (Math.Round(winding / Math.Tau) * Math.Tau * pole));
    }
}
