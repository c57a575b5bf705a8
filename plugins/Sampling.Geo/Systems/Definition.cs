namespace Sampling.Geo;

/// <summary>All that a text says of a reference system, in degrees and metres whatever its own units.</summary>
/// <param name="Name">The system's name.</param>
internal sealed record Definition(string Name)
{
    /// <summary>Its code, such as <c>EPSG:28992</c>.</summary>
    public string? Code { get; init; }

    /// <summary>The well-known text that it was read from.</summary>
    public string? Text { get; init; }

    public bool? IsGeographic { get; init; }

    public Datum? Datum { get; init; }

    /// <summary>Degrees east of Greenwich.</summary>
    public double PrimeMeridian { get; init; }

    /// <summary>The unit of the coordinates, in degrees or in metres.</summary>
    public double Unit { get; init; } = double.NaN;

    public Projection? Projection { get; init; }

    /// <summary>Why coordinates cannot be turned into degrees, as a clause; null if they can.</summary>
    public string? Obstacle { get; init; }

    /// <summary>Whether both give the same place for the same coordinates, whatever they are called.</summary>
    public bool Agrees(Definition other) =>
        Obstacle is null
        && other.Obstacle is null
        && Datum!.Agrees(other.Datum!)
        && Math.Abs(PrimeMeridian - other.PrimeMeridian) < 1e-7
        && Math.Abs((Unit / other.Unit) - 1) < 1e-9
        && (Projection is null ? other.Projection is null : Projection.Agrees(other.Projection));
}

internal enum Method
{
    TransverseMercator,
    TransverseMercatorSouth,
    Mercator,
    WebMercator,
    LambertConic,
    Albers,
    LambertAzimuthal,
    ObliqueStereographic,
    PolarStereographic,
    HotineNaturalOrigin,
    HotineCentre,
    Cassini,
    Polyconic,
    Krovak,
    CylindricalEqualArea,
    Sinusoidal,
}

/// <summary>A map projection. Angles are degrees and lengths metres. NaN is a parameter that is not given.</summary>
internal sealed record Projection(Method Method)
{
    public double Latitude { get; init; }

    public double Longitude { get; init; }

    public double FirstParallel { get; init; } = double.NaN;

    public double SecondParallel { get; init; } = double.NaN;

    public double Scale { get; init; } = 1;

    public double FalseEasting { get; init; }

    public double FalseNorthing { get; init; }

    public double Azimuth { get; init; } = double.NaN;

    public double GridAngle { get; init; } = double.NaN;

    /// <summary>The one form of a projection that dialects write in several.</summary>
    public Projection Normalised() =>
        Method switch
        {
            Method.LambertConic or Method.Albers => WithOrderedParallels(),
            Method.PolarStereographic => AtPole(),
            Method.HotineCentre or Method.HotineNaturalOrigin when double.IsNaN(GridAngle) => this with
            {
                GridAngle = Azimuth,
            },
            Method.Mercator when FirstParallel == 0 => this with { FirstParallel = double.NaN },
            Method.WebMercator => this with { FirstParallel = double.NaN },
            Method.CylindricalEqualArea when double.IsNaN(FirstParallel) => this with { FirstParallel = 0 },
            _ => this,
        };

    public bool Agrees(Projection? other)
    {
        static bool Near(double first, double second, double tolerance) =>
            double.IsNaN(first) ? double.IsNaN(second) : Math.Abs(first - second) <= tolerance;

        return other?.Method == Method
            && Angles().Zip(other.Angles()).All(pair => Near(pair.First, pair.Second, 1e-7))
            && Near(Scale, other.Scale, 1e-9)
            && Near(FalseEasting, other.FalseEasting, 0.01)
            && Near(FalseNorthing, other.FalseNorthing, 0.01);
    }

    private double[] Angles() => [Latitude, Longitude, FirstParallel, SecondParallel, Azimuth, GridAngle];

    private Projection WithOrderedParallels()
    {
        var first = double.IsNaN(FirstParallel) ? Latitude : FirstParallel;
        var second = double.IsNaN(SecondParallel) ? first : SecondParallel;
        return this with { FirstParallel = Math.Min(first, second), SecondParallel = Math.Max(first, second) };
    }

    // The latitude of true scale comes as a standard parallel, or as the latitude of origin.
    private Projection AtPole()
    {
        var trueScale = double.IsNaN(FirstParallel) ? Latitude : FirstParallel;
        return this with
        {
            Latitude = Math.CopySign(90, trueScale),
            FirstParallel = Math.Abs(trueScale) > 90 - 1e-9 ? double.NaN : trueScale,
        };
    }
}
