using System.Globalization;

namespace Sampling.Geo;

/// <summary>Reads a definition such as <c>+proj=utm +zone=33 +datum=WGS84</c>.</summary>
/// <remarks>The datum may also be the code of its geographic system, as in <c>+datum=EPSG:4230</c>.</remarks>
internal sealed class ProjString
{
    private static readonly string[] Understood =
    [
        .. "proj zone south lat_0 lon_0 lonc lat_1 lat_2 lat_ts k k_0 x_0 y_0 alpha gamma no_uoff".Split(' '),
        .. "datum ellps a b rf R towgs84 pm units to_meter no_defs type wktext vunits".Split(' '),
    ];

    private readonly Dictionary<string, string> _values = [];

    private ProjString(string text)
    {
        foreach (var word in text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = word.TrimStart('+').Split('=', 2);
            _values[parts[0]] = parts.ElementAtOrDefault(1) ?? "";
        }
    }

    private string Kind => _values.GetValueOrDefault("proj", "");

    private bool IsGeographic => Kind is "longlat" or "latlong" or "lonlat";

    public static Definition Read(string text, Datum? datum = null) => new ProjString(text).Define(text, datum);

    private static double Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw new FormatException($"'{text}' is not a number");

    private Definition Define(string text, Datum? datum)
    {
        datum ??= ReadDatum();
        var projection = IsGeographic ? null : ReadProjection();
        return new(text.Trim())
        {
            IsGeographic = IsGeographic,
            Datum = datum,
            PrimeMeridian = Number("pm", 0),
            Unit = IsGeographic ? 1 : ReadUnit(),
            Projection = projection,
            Obstacle = Obstacle(datum, projection),
        };
    }

    private string? Obstacle(Datum? datum, Projection? projection)
    {
        if (!IsGeographic && projection is null)
        {
            return $"its projection, '{Kind}', is not known";
        }

        if (_values.Keys.FirstOrDefault(key => !Understood.Contains(key)) is { } unknown)
        {
            return $"its parameter '{unknown}' is not known";
        }

        return datum is null ? "its datum is not known" : null;
    }

    private double Number(string key, double otherwise) =>
        _values.TryGetValue(key, out var text) ? Parse(text) : otherwise;

    private double ReadUnit() =>
        _values.GetValueOrDefault("units") switch
        {
            null => Number("to_meter", 1),
            "m" => 1,
            "km" => 1000,
            "ft" => 0.3048,
            "us-ft" => 1200.0 / 3937,
            var other => throw new FormatException($"the unit '{other}' is not known"),
        };

    private Datum? ReadDatum()
    {
        var name = _values.GetValueOrDefault("datum");
        var named = name?.Split(':') switch
        {
            null => null,
            ["EPSG", var code] => KnownDatums.System((int)Parse(code))?.Datum,
            _ => KnownDatums.Named(name),
        };
        var stated = _values.GetValueOrDefault("towgs84")?.Split(',').Select(Parse).ToArray();
        if (stated is null && named is not null)
        {
            return named;
        }

        var ellipsoid = named?.Ellipsoid ?? ReadEllipsoid();
        return ellipsoid is null ? null : new(name ?? "unnamed", ellipsoid, stated is null ? [] : [new(stated)]);
    }

    private Ellipsoid? ReadEllipsoid()
    {
        if (Number("a", Number("R", double.NaN)) is > 0 and var major)
        {
            return _values.ContainsKey("rf")
                ? new(major, Number("rf", 0))
                : Ellipsoid.OfAxes(major, Number("b", major));
        }

        var datumOfEllipsoid = _values.GetValueOrDefault("ellps") switch
        {
            "WGS84" => "WGS84",
            "GRS80" => "ETRS89",
            "intl" => "ED50",
            "bessel" => "DHDN",
            "airy" => "OSGB36",
            "clrk66" => "NAD27",
            "krass" => "Pulkovo 1942(58)",
            _ => "",
        };
        return KnownDatums.Named(datumOfEllipsoid)?.Ellipsoid;
    }

    private Projection? ReadProjection()
    {
        if (Kind == "utm")
        {
            return new(Method.TransverseMercator)
            {
                Longitude = Number("zone", 0) is >= 1 and <= 60 and var zone
                    ? (6 * zone) - 183
                    : throw new FormatException("`utm` needs a zone from 1 to 60"),
                Scale = 0.9996,
                FalseEasting = 500_000,
                FalseNorthing = _values.ContainsKey("south") ? 10_000_000 : 0,
            };
        }

        if (ReadMethod() is not { } method)
        {
            return null;
        }

        return new Projection(method)
        {
            Latitude = Number("lat_0", 0),
            Longitude = Number("lon_0", Number("lonc", 0)),
            FirstParallel = Number("lat_1", Number("lat_ts", method == Method.Krovak ? 78.5 : double.NaN)),
            SecondParallel = Number("lat_2", double.NaN),
            Scale = Number("k", Number("k_0", 1)),
            FalseEasting = Number("x_0", 0),
            FalseNorthing = Number("y_0", 0),
            Azimuth = Kind == "somerc" ? 90 : Number("alpha", double.NaN),
            GridAngle = Number("gamma", double.NaN),
        }.Normalised();
    }

    private Method? ReadMethod() =>
        Kind switch
        {
            "tmerc" or "etmerc" => Method.TransverseMercator,
            "merc" => Method.Mercator,
            "webmerc" => Method.WebMercator,
            "lcc" => Method.LambertConic,
            "aea" => Method.Albers,
            "laea" => Method.LambertAzimuthal,
            "sterea" => Method.ObliqueStereographic,
            "stere" when Math.Abs(Number("lat_0", 0)) == 90 => Method.PolarStereographic,
            "omerc" when _values.ContainsKey("no_uoff") => Method.HotineNaturalOrigin,
            "omerc" or "somerc" => Method.HotineCentre,
            "cass" => Method.Cassini,
            "poly" => Method.Polyconic,
            "krovak" => Method.Krovak,
            "cea" => Method.CylindricalEqualArea,
            "sinu" => Method.Sinusoidal,
            _ => null,
        };
}
