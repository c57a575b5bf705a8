namespace Sampling.Geo;

/// <summary>Reads the projection of a projected system in well-known text.</summary>
/// <param name="system">The system's element.</param>
/// <param name="degrees">The degrees in the unit of an angle that states none.</param>
/// <param name="metres">The metres in the unit of a length that states none.</param>
internal sealed class WktProjection(WktNode system, double degrees, double metres)
{
    private readonly WktNode _conversion = system.Child("CONVERSION") ?? system;

    private string MethodName => _conversion.Child("PROJECTION", "METHOD")?.Name ?? "";

    public Definition AddTo(Definition definition)
    {
        if (ReadMethod() is not { } method)
        {
            return definition with { Obstacle = $"its projection, '{MethodName}', is not known" };
        }

        var projection = new Projection(method);
        foreach (var parameter in _conversion.All("PARAMETER"))
        {
            if (With(projection, parameter) is not { } next)
            {
                return definition with { Obstacle = $"its parameter '{parameter.Name}' is not known" };
            }

            projection = next;
        }

        return HasUsualAxes(projection)
            ? definition with
            {
                Projection = projection.Normalised(),
            }
            : definition with
            {
                Obstacle = "its axes do not point east and north",
            };
    }

    private bool HasUsualAxes(Projection projection)
    {
        var isPolar = projection.Method == Method.LambertAzimuthal && Math.Abs(projection.Latitude) == 90;
        if (isPolar || projection.Method is Method.PolarStereographic or Method.TransverseMercatorSouth)
        {
            return true;
        }

        var directions = system.All("AXIS").Select(axis => axis.Values[^1].ToUpperInvariant()).ToList();
        if (directions.Count == 0 && projection.Method == Method.Krovak)
        {
            // Esri's text has no axes, and turns the southing and westing round by parameters.
            return Parameter("xyplanerotation") == 90 && Parameter("xscale") == -1;
        }

        return !directions.Contains("SOUTH") && !directions.Contains("WEST");
    }

    private double? Parameter(string key) =>
        _conversion.All("PARAMETER").FirstOrDefault(parameter => KnownDatums.Key(parameter.Name) == key)?.Number(1);

    // The first version has no name for Web Mercator's method, and tells it by a PROJ string or the system's name.
    private bool IsWebMercator() =>
        system.Child("EXTENSION")?.Values[^1].Contains("+a=6378137 +b=6378137", StringComparison.Ordinal) == true
        || KnownDatums.Key(system.Name) is "wgs84pseudomercator" or "wgs1984webmercator";

    private Method? ReadMethod() =>
        KnownDatums.Key(MethodName) switch
        {
            "transversemercator" or "gausskruger" => Method.TransverseMercator,
            "transversemercatorsouthorientated" => Method.TransverseMercatorSouth,
            "mercator" or "mercator1sp" or "mercator2sp" or "mercatorvarianta" or "mercatorvariantb" => IsWebMercator()
                ? Method.WebMercator
                : Method.Mercator,
            "mercatorauxiliarysphere" or "popularvisualisationpseudomercator" => Method.WebMercator,
            "lambertconformalconic"
            or "lambertconformalconic1sp"
            or "lambertconformalconic2sp"
            or "lambertconicconformal1sp"
            or "lambertconicconformal2sp" => Method.LambertConic,
            "albers" or "albersconicequalarea" or "albersequalarea" => Method.Albers,
            "lambertazimuthalequalarea" => Method.LambertAzimuthal,
            "obliquestereographic" or "doublestereographic" => Method.ObliqueStereographic,
            "polarstereographic"
            or "polarstereographicvarianta"
            or "polarstereographicvariantb"
            or "stereographicnorthpole"
            or "stereographicsouthpole" => Method.PolarStereographic,
            "stereographic" when Parameter("latitudeoforigin") is 90 or -90 => Method.PolarStereographic,
            "hotineobliquemercator"
            or "hotineobliquemercatorvarianta"
            or "hotineobliquemercatorazimuthnaturalorigin"
            or "rectifiedskeworthomorphicnaturalorigin" => Method.HotineNaturalOrigin,
            "hotineobliquemercatorazimuthcenter"
            or "hotineobliquemercatorvariantb"
            or "rectifiedskeworthomorphiccenter" => Method.HotineCentre,
            "cassini" or "cassinisoldner" => Method.Cassini,
            "polyconic" or "americanpolyconic" => Method.Polyconic,
            "krovak" or "krovaknorthorientated" => Method.Krovak,
            "cylindricalequalarea" or "lambertcylindricalequalarea" or "behrmann" => Method.CylindricalEqualArea,
            "sinusoidal" => Method.Sinusoidal,
            _ => null,
        };

    private Projection? With(Projection projection, WktNode parameter)
    {
        var value = parameter.Number(1);
        var unit = WktReader.UnitOf(parameter);
        var angle = value * (unit is { } radians ? Math.Round(double.RadiansToDegrees(radians), 10) : degrees);
        var length = value * (unit ?? metres);
        var isKrovak = projection.Method == Method.Krovak;
        return KnownDatums.Key(parameter.Name) switch
        {
            "latitudeoforigin"
            or "latitudeofcenter"
            or "latitudeofnaturalorigin"
            or "latitudeoffalseorigin"
            or "latitudeofprojectioncentre" => projection with
            {
                Latitude = angle,
            },
            "centralmeridian"
            or "longitudeofcenter"
            or "longitudeoforigin"
            or "longitudeofnaturalorigin"
            or "longitudeoffalseorigin"
            or "longitudeofprojectioncentre" => projection with
            {
                Longitude = angle,
            },
            "standardparallel1"
            or "latitudeof1ststandardparallel"
            or "latitudeofstandardparallel"
            or "pseudostandardparallel1"
            or "latitudeofpseudostandardparallel" => projection with
            {
                FirstParallel = angle,
            },
            "standardparallel2" or "latitudeof2ndstandardparallel" => projection with { SecondParallel = angle },
            "scalefactor"
            or "scalefactoratnaturalorigin"
            or "scalefactoroninitialline"
            or "scalefactoratprojectioncentre"
            or "scalefactoronpseudostandardparallel" when value > 0 => projection with
            {
                Scale = value,
            },
            "falseeasting" or "eastingatfalseorigin" or "eastingatprojectioncentre" => projection with
            {
                FalseEasting = length,
            },
            "falsenorthing" or "northingatfalseorigin" or "northingatprojectioncentre" => projection with
            {
                FalseNorthing = length,
            },
            "azimuth" or "azimuthofinitialline" or "azimuthatprojectioncentre" or "colatitudeofconeaxis" =>
                projection with
                {
                    Azimuth = angle,
                },
            "xscale" or "yscale" or "xyplanerotation" when isKrovak => projection,
            "rectifiedgridangle" or "anglefromrectifiedtoskewgrid" or "xyplanerotation" => projection with
            {
                GridAngle = angle,
            },
            "auxiliaryspheretype" when value == 0 => projection,
            _ => null,
        };
    }
}
