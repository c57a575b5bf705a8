namespace Sampling.Geo;

/// <summary>Reads well-known text of either version, as GDAL or Esri writes it.</summary>
/// <remarks>A projection, a parameter or an axis that is not understood makes an obstacle. None is passed over.</remarks>
internal static class WktReader
{
    /// <summary>The longitude of that meridian.</summary>
    public const double Paris = 2.33722917;

    private static readonly string[] Geographic =
    [
        "GEOGCS",
        "GEOGCRS",
        "GEODCRS",
        "GEOGRAPHICCRS",
        "GEODETICCRS",
        "BASEGEOGCRS",
        "BASEGEODCRS",
    ];
    private static readonly string[] Projected = ["PROJCS", "PROJCRS", "PROJECTEDCRS"];
    private static readonly string[] Units = ["UNIT", "LENGTHUNIT", "ANGLEUNIT"];

    public static Definition Read(WktNode root)
    {
        var node = Horizontal(root);
        var code = node.Child("AUTHORITY", "ID") is { Values: [var authority, var number, ..] }
            ? $"{authority.ToUpperInvariant()}:{number}"
            : null;
        var isProjected = Projected.Contains(node.Keyword);
        var geographic = isProjected ? node.Child(Geographic) : node;
        if (geographic is null || !Geographic.Contains(geographic.Keyword) || IsGeocentric(geographic))
        {
            return new(node.Name)
            {
                Code = code,
                Unit = UnitOf(node) ?? double.NaN,
                Obstacle = "it is not a map of the Earth",
            };
        }

        var degrees = Math.Round(double.RadiansToDegrees(UnitOf(geographic) ?? (Math.PI / 180)), 10);
        var definition = new Definition(node.Name)
        {
            Code = code,
            IsGeographic = !isProjected,
            Datum = ReadDatum(geographic, BoundShift(root), prefersStated: code is null),
            PrimeMeridian = ReadPrimeMeridian(geographic),
            Unit = isProjected ? UnitOf(node) ?? throw new FormatException("it has no unit") : degrees,
        };
        if (isProjected)
        {
            return new WktProjection(node, degrees, definition.Unit).AddTo(definition);
        }

        return node.Child("DERIVINGCONVERSION") is null
            ? definition
            : definition with
            {
                Obstacle = "its pole is rotated",
            };
    }

    /// <summary>The size of an element's unit in metres or radians, if it states one.</summary>
    public static double? UnitOf(WktNode node) => (node.Child(Units) ?? node.Child("AXIS")?.Child(Units))?.Number(1);

    private static WktNode Horizontal(WktNode node) =>
        node.Keyword switch
        {
            "COMPD_CS" or "COMPOUNDCRS" or "SOURCECRS" or "BOUNDCRS" when node.Children.Count > 0 => Horizontal(
                node.Children[0]
            ),
            _ => node,
        };

    private static bool IsGeocentric(WktNode node) =>
        node.Child("CS")?.Name.Equals("Cartesian", StringComparison.OrdinalIgnoreCase) == true;

    private static Datum ReadDatum(WktNode geographic, double[]? bound, bool prefersStated)
    {
        var datum = geographic.Child("DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF")
            ?? throw new FormatException("it has no datum");
        var figure = datum.Child("SPHEROID", "ELLIPSOID") ?? throw new FormatException("it has no ellipsoid");
        var ellipsoid = new Ellipsoid(figure.Number(1) * (UnitOf(figure) ?? 1), figure.Number(2));
        var shift = datum.Child("TOWGS84");
        var stated = shift?.Values.Select((_, index) => shift.Number(index)).ToArray();
        return KnownDatums.Resolve(datum.Name, ellipsoid, stated ?? bound, prefersStated);
    }

    // The first version gives it in degrees whatever the system's unit, though some writers give Paris in grads.
    private static double ReadPrimeMeridian(WktNode geographic) =>
        geographic.Child("PRIMEM", "PRIMEMERIDIAN") switch
        {
            null => 0,
            { Name: "Paris" } => Paris,
            var meridian => meridian.Number(1) * double.RadiansToDegrees(UnitOf(meridian) ?? (Math.PI / 180)),
        };

    // The second version's form of TOWGS84. Its scale is a factor.
    private static double[]? BoundShift(WktNode root)
    {
        var target = root.Child("TARGETCRS")?.Children is [var system, ..] ? system.Name : "";
        if (root.Child("ABRIDGEDTRANSFORMATION") is not { } shift || KnownDatums.Key(target) != "wgs84")
        {
            return null;
        }

        var method = KnownDatums.Key(shift.Child("METHOD")?.Name ?? "");
        var isFrame = method.StartsWith("coordinateframe", StringComparison.Ordinal);
        if (
            !isFrame
            && !method.StartsWith("positionvector", StringComparison.Ordinal)
            && !method.StartsWith("geocentrictrans", StringComparison.Ordinal)
        )
        {
            return null;
        }

        var turn = isFrame ? -1 : 1;
        double[] values = [.. shift.All("PARAMETER").Select(parameter => parameter.Number(1))];
        return values switch
        {
            [_, _, _] => values,
            [var x, var y, var z, var rx, var ry, var rz, var scale] =>
            [
                x,
                y,
                z,
                turn * rx,
                turn * ry,
                turn * rz,
                (scale - 1) * 1e6,
            ],
            _ => null,
        };
    }
}
