using static System.FormattableString;

namespace Sampling.Geo;

/// <summary>Writes a definition as well-known text of the first version, which every GIS reads.</summary>
internal static class WktWriter
{
    private const string WebMercator =
        "+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null +wktext +no_defs";

    public static string Write(Definition definition)
    {
        var authority = definition.Code?.Split(':') is [var name, var code]
            ? $",AUTHORITY[{Quote(name)},{Quote(code)}]"
            : "";
        if (definition.Projection is not { } projection)
        {
            return $"GEOGCS[{Quote(definition.Name)},{Geographic(definition, definition.Unit)}{authority}]";
        }

        var parameters = Parameters(projection, definition.Unit)
            .Where(parameter => !double.IsNaN(parameter.Value))
            .Select(parameter => Invariant($"PARAMETER[\"{parameter.Name}\",{parameter.Value}],"));
        var unit = Invariant($"UNIT[\"{(definition.Unit == 1 ? "metre" : "unknown")}\",{definition.Unit}]");
        var extension = projection.Method switch
        {
            Method.WebMercator => $",EXTENSION[\"PROJ4\",\"{WebMercator}\"]",
            Method.Krovak => ",AXIS[\"Easting\",EAST],AXIS[\"Northing\",NORTH]",
            _ => "",
        };
        return $"PROJCS[{Quote(definition.Name)},GEOGCS[{Quote(definition.Datum!.Name)},{Geographic(definition, 1)}],"
            + $"PROJECTION[\"{MethodName(projection)}\"],{string.Concat(parameters)}{unit}{extension}{authority}]";
    }

    private static string Quote(string text) => $"\"{text.Replace('"', '\'')}\"";

    private static string Geographic(Definition definition, double degrees)
    {
        var datum = definition.Datum!;
        var (major, flattening) = datum.Ellipsoid;
        var shift =
            datum.Shifts is [{ Bounds: null } only] && KnownDatums.Named(datum.Name) != datum
                ? $",TOWGS84[{string.Join(',', only.Parameters.Select(value => Invariant($"{value}")))}]"
                : "";
        var meridian = definition.PrimeMeridian switch
        {
            0 => "Greenwich",
            WktReader.Paris => "Paris",
            _ => "unknown",
        };

        // With the meridian of Paris, the French datum has a name of its own.
        var name =
            definition.PrimeMeridian != 0 && datum == KnownDatums.Named("NTF") ? $"{datum.Name}_Paris" : datum.Name;
        return Invariant($"DATUM[{Quote(name)},SPHEROID[\"unknown\",{major},{flattening}]{shift}],")
            + Invariant($"PRIMEM[\"{meridian}\",{definition.PrimeMeridian}],")
            + Invariant($"UNIT[\"{(degrees == 1 ? "degree" : "unknown")}\",{double.DegreesToRadians(degrees)}]");
    }

    private static string MethodName(Projection projection) =>
        projection.Method switch
        {
            Method.TransverseMercator => "Transverse_Mercator",
            Method.TransverseMercatorSouth => "Transverse_Mercator_South_Orientated",
            Method.Mercator or Method.WebMercator => double.IsNaN(projection.FirstParallel)
                ? "Mercator_1SP"
                : "Mercator_2SP",
            Method.LambertConic => IsTangent(projection)
                ? "Lambert_Conformal_Conic_1SP"
                : "Lambert_Conformal_Conic_2SP",
            Method.Albers => "Albers_Conic_Equal_Area",
            Method.LambertAzimuthal => "Lambert_Azimuthal_Equal_Area",
            Method.ObliqueStereographic => "Oblique_Stereographic",
            Method.PolarStereographic => "Polar_Stereographic",
            Method.HotineNaturalOrigin => "Hotine_Oblique_Mercator",
            Method.HotineCentre => "Hotine_Oblique_Mercator_Azimuth_Center",
            Method.Cassini => "Cassini_Soldner",
            Method.CylindricalEqualArea => "Cylindrical_Equal_Area",
            _ => projection.Method.ToString(),
        };

    private static bool IsTangent(Projection projection) =>
        projection.FirstParallel == projection.Latitude && projection.SecondParallel == projection.Latitude;

    private static List<(string Name, double Value)> Parameters(Projection projection, double unit)
    {
        (string, double)[] origin =
        [
            ("latitude_of_origin", projection.Latitude),
            ("central_meridian", projection.Longitude),
        ];
        (string, double)[] centre =
        [
            ("latitude_of_center", projection.Latitude),
            ("longitude_of_center", projection.Longitude),
        ];
        (string, double)[] parallels =
        [
            ("standard_parallel_1", projection.FirstParallel),
            ("standard_parallel_2", projection.SecondParallel),
        ];
        (string, double) scale = ("scale_factor", projection.Scale);
        (string, double) azimuth = ("azimuth", projection.Azimuth);
        var hasParallel = !double.IsNaN(projection.FirstParallel);
        (string, double)[] own = projection.Method switch
        {
            Method.Albers or Method.LambertAzimuthal => [.. centre, .. parallels],
            Method.LambertConic when !IsTangent(projection) => [.. origin, .. parallels],
            Method.Mercator or Method.CylindricalEqualArea when hasParallel => [origin[1], parallels[0]],
            Method.PolarStereographic when hasParallel => [("latitude_of_origin", projection.FirstParallel), origin[1]],
            Method.HotineCentre or Method.HotineNaturalOrigin =>
            [
                .. centre,
                azimuth,
                ("rectified_grid_angle", projection.GridAngle),
                scale,
            ],
            Method.Krovak => [.. centre, azimuth, ("pseudo_standard_parallel_1", projection.FirstParallel), scale],
            Method.Cassini or Method.Polyconic => origin,
            Method.Sinusoidal => [centre[1]],
            _ => [.. origin, scale],
        };
        return
        [
            .. own,
            ("false_easting", projection.FalseEasting / unit),
            ("false_northing", projection.FalseNorthing / unit),
        ];
    }
}
