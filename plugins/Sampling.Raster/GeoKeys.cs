using static System.FormattableString;

namespace Sampling.Raster;

/// <summary>The keys by which a GeoTIFF states its reference system (OGC GeoTIFF 1.1).</summary>
internal sealed class GeoKeys
{
    private const int DirectoryTag = 34735;
    private const int NumbersTag = 34736;
    private const int TextsTag = 34737;
    private const int UserDefined = 32767;
    private const string EsriText = "ESRI PE String = ";

    private readonly Dictionary<Key, double[]> _numbers = [];
    private readonly string _texts;

    public GeoKeys(TiffImage image)
    {
        var numbers = image.Numbers(NumbersTag) ?? [];
        _texts = image.Text(TextsTag) ?? "";
        foreach (var entry in (image.Shorts(DirectoryTag) ?? []).Chunk(4).Skip(1))
        {
            if (entry is [var key, var tag and (0 or NumbersTag), var count, var value])
            {
                _numbers[(Key)key] = tag == 0 ? [value] : numbers[value..(value + count)];
            }
        }
    }

    private enum Key
    {
        Model = 1024,
        RasterType = 1025,
        Geographic = 2048,
        Datum = 2050,
        AngularUnit = 2054,
        SemiMajor = 2057,
        SemiMinor = 2058,
        InverseFlattening = 2059,
        PrimeMeridian = 2061,
        ToWgs84 = 2062,
        Projected = 3072,
        Projection = 3074,
        Method = 3075,
        LinearUnit = 3076,
        UnitSize = 3077,
        FirstParallel = 3078,
        SecondParallel,
        OriginLongitude,
        OriginLatitude,
        FalseEasting,
        FalseNorthing,
        FalseOriginLongitude,
        FalseOriginLatitude,
        FalseOriginEasting,
        FalseOriginNorthing,
        CentreLongitude,
        CentreLatitude,
        CentreEasting,
        CentreNorthing,
        OriginScale,
        CentreScale,
        Azimuth,
        PoleLongitude,
        GridAngle,
    }

    public bool IsGeographic => First(Key.Model) == 2;

    /// <summary>Whether the tie point is the centre of its cell, rather than a corner.</summary>
    public bool TiesCentres => First(Key.RasterType) == 2;

    private double? Unit =>
        First(Key.LinearUnit) switch
        {
            9001 or null => 1,
            9002 => 0.3048,
            9003 => 1200.0 / 3937,
            _ => First(Key.UnitSize),
        };

    public ReferenceSystem? System(IGeometry geometry)
    {
        if (Code(IsGeographic ? Key.Geographic : Key.Projected) is { } code)
        {
            return geometry.System(Invariant($"EPSG:{code}"));
        }

        if (_texts.IndexOf(EsriText, StringComparison.Ordinal) is >= 0 and var start && _texts.Contains('['))
        {
            return geometry.System(_texts[(start + EsriText.Length)..].Split('|')[0]);
        }

        if (!IsGeographic && First(Key.Method, Key.Projection) is null)
        {
            return null;
        }

        var isUnderstood = First(Key.AngularUnit) is null or 9102 or 9122 && Unit is not null;
        var projection = IsGeographic ? "+proj=longlat" : Invariant($"{Projection()} +to_meter={Unit ?? 1}");
        return geometry.System($"{projection} {Datum()}{(isUnderstood ? "" : " +unit_of_the_file")}");
    }

    private static string Term(string name, double? value) => value is null ? "" : Invariant($" +{name}={value}");

    private double? First(params Key[] keys) =>
        keys.Select(key => _numbers.GetValueOrDefault(key)).FirstOrDefault(values => values is [_, ..])?[0];

    private int? Code(Key key) => First(key) is > 0 and < UserDefined and var code ? (int)code : null;

    // The code of a datum is mostly that of its geographic system, plus 2000.
    private string Datum()
    {
        var system = Code(Key.Geographic) ?? (Code(Key.Datum) is > 6000 and < 6400 and var datum ? datum - 2000 : null);
        var shift = _numbers.GetValueOrDefault(Key.ToWgs84)?.Select(value => Invariant($"{value}"));
        return (system is null ? "" : Invariant($"+datum=EPSG:{system}"))
            + Term("a", First(Key.SemiMajor))
            + Term("b", First(Key.SemiMinor))
            + Term("rf", First(Key.InverseFlattening))
            + Term("pm", First(Key.PrimeMeridian))
            + (shift is null ? "" : $" +towgs84={string.Join(',', shift)}");
    }

    private string Projection()
    {
        if (Code(Key.Projection) is (> 16000 and <= 16060) or (> 16100 and <= 16160) && Code(Key.Projection) is { } utm)
        {
            return Invariant($"+proj=utm +zone={utm % 100}{(utm > 16100 ? " +south" : "")}");
        }

        var latitude = First(Key.OriginLatitude, Key.FalseOriginLatitude, Key.CentreLatitude);
        var method = First(Key.Method) switch
        {
            1 => "tmerc",
            3 => "omerc +no_uoff",
            7 => "merc",
            8 or 9 => "lcc",
            10 => "laea",
            11 => "aea",
            15 => Invariant($"stere +lat_ts={latitude ?? 90}"),
            16 => "sterea",
            18 => "cass",
            22 => "poly",
            24 => "sinu",
            28 => "cea",
            9815 => "omerc",
            var other => Invariant($"method_{other}"),
        };
        return $"+proj={method}"
            + Term("lat_0", First(Key.Method) == 15 ? Math.CopySign(90, latitude ?? 90) : latitude)
            + Term(
                "lon_0",
                First(Key.OriginLongitude, Key.FalseOriginLongitude, Key.CentreLongitude, Key.PoleLongitude)
            )
            + Term("lat_1", First(Key.FirstParallel))
            + Term("lat_2", First(Key.SecondParallel))
            + Term("k", First(Key.OriginScale, Key.CentreScale))
            + Term("alpha", First(Key.Azimuth))
            + Term("gamma", First(Key.GridAngle))
            + Term("x_0", Unit * First(Key.FalseEasting, Key.FalseOriginEasting, Key.CentreEasting))
            + Term("y_0", Unit * First(Key.FalseNorthing, Key.FalseOriginNorthing, Key.CentreNorthing));
    }
}
