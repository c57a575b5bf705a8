using System.Text.Json.Nodes;

namespace Sampling.Tests.Maps;

public sealed class ReferenceSystemTests : IDisposable
{
    // For each system: its definition in each dialect, and places across its area of use with their degrees on its own
    // datum and in WGS 84.
    private const string Describe = """
        for text in given:
            own = system(text)
            use = own.GetAreaOfUse()
            west, south, east, north = (use.west_lon_degree, use.south_lat_degree, use.east_lon_degree, use.north_lat_degree)
            east += 360 if east < west else 0
            datum = own.CloneGeogCS()
            datum.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
            meridian, degrees = float(own.GetAttrValue('PRIMEM', 1)), math.degrees(datum.GetAngularUnits())
            project, shift = osr.CoordinateTransformation(datum, own), osr.CoordinateTransformation(own, system('EPSG:4326'))
            places = []
            for across, up in ((0.5, 0.5), (0.1, 0.2), (0.9, 0.8)):
                lon, lat = math.remainder(west + across * (east - west), 360), south + up * (north - south)
                x, y, _ = project.TransformPoint((lon - meridian) / degrees, lat / degrees)
                places.append([x, y, lon, lat, *shift.TransformPoint(x, y)[:2]])
            texts = [text, own.ExportToPROJJSON()] + [own.ExportToWkt(['FORMAT=' + form]) for form in ('WKT1', 'WKT1_ESRI', 'WKT2_2018')]
            answer.append({'texts': texts, 'places': places})
        """;

    // GDAL has no way from ITRF2014 to WGS 84 without a date.
    private const int NeedsEpoch = 9000;

    // The middle of these lies outside the country whose shift is built in.
    private static readonly string[] CentredBeyondShifts =
    [
        "EPSG:4179",
        "EPSG:21036",
        "EPSG:21037",
        "EPSG:26701",
        "EPSG:29187",
    ];

    private static readonly IGeometry Geometry = Bundled.Create<IGeometry>(StandardIds.Geometry);
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private static double Metres(Position first, Position second) =>
        111_200
        * double.Hypot(Math.IEEERemainder(first.X - second.X, 360) * double.CosPi(first.Y / 180), first.Y - second.Y);

    private static Position At(JsonNode place, int first) => new((double)place[first], (double)place[first + 1]);

    // The first and the last zone of a run stand for those between.
    private static List<string> BuiltInCodes()
    {
        var known = Enumerable
            .Range(2000, 31_000)
            .Where(code =>
                Geometry.System($"EPSG:{code}").Code == $"EPSG:{code}"
                && Geometry.System($"EPSG:{code}").Obstacle is null
            )
            .ToHashSet();
        bool IsInnerZone(int code) =>
            known.Contains(code - 1)
            && known.Contains(code + 1)
            && Geometry.System($"EPSG:{code}").Name.Contains("UTM", StringComparison.Ordinal);
        return [.. known.Where(code => !IsInnerZone(code) && code != NeedsEpoch).Select(code => $"EPSG:{code}")];
    }

    private List<string> Disagreements(List<string> codes, int firstText)
    {
        List<string> faults = [];
        foreach (
            var (code, described) in codes.Zip(
                Gdal.Ask(_scratch, Describe, new JsonArray([.. codes.Select(code => (JsonNode)code)])).AsArray()
            )
        )
        {
            foreach (var (dialect, text) in described["texts"].AsArray().Index().Skip(firstText))
            {
                var system = Geometry.System((string)text);
                foreach (var (index, place) in described["places"].AsArray().Index())
                {
                    var degrees = system.ToWgs84(At(place, 0));
                    var projected = Metres(system.ToDegrees(At(place, 0)), At(place, 2));
                    var shifted = Metres(degrees, At(place, 4));
                    var back = Metres(system.ToWgs84(system.FromWgs84(degrees)), degrees);

                    // GDAL has further shifts for the edges of a datum's area, or none there at all.
                    var isShifted = CentredBeyondShifts.Contains(code)
                        ? !degrees.IsKnown
                        : shifted < Math.Max(5, system.Accuracy) && back < 0.5;
                    var isWrong = !(projected < 0.5) || (index == 0 && !isShifted);
                    if (isWrong)
                    {
                        faults.Add(
                            $"{code}, dialect {dialect}, place {index}: {projected:F1} m, shifted {shifted:F1} m, back {back:F1} m {system.Obstacle}"
                        );
                    }
                }
            }
        }

        return faults;
    }

    [LongFact(Gdal.Program)]
    public void Every_built_in_system_agrees_with_GDAL_in_every_dialect()
    {
        var codes = BuiltInCodes();
        Assert.InRange(codes.Count, 140, 400);
        Gdal.FindsNo(Disagreements(codes, firstText: 0));
    }

    [NeedsProgram(Gdal.Program)]
    public void Systems_that_are_not_built_in_agree_with_GDAL_from_their_definitions()
    {
        // Feet, grads, axes that point south, and each projection that the list above lacks or has only once.
        List<string> codes =
        [
            "EPSG:2236",
            "EPSG:2913",
            "EPSG:3078",
            "EPSG:2048",
            "EPSG:27561",
            "EPSG:3068",
            "EPSG:5041",
            "EPSG:3994",
            "EPSG:6931",
            "ESRI:102003",
            "ESRI:102013",
            "ESRI:54008",
        ];
        Gdal.FindsNo(Disagreements(codes, firstText: 1));
    }

    [LongFact(Gdal.Program)]
    public void GDAL_takes_the_text_that_we_write_for_the_system_of_its_code()
    {
        const string Compare = """
            for code, text in given:
                own, ours = system(code), system(text[:text.rindex(',AUTHORITY')] + ']')
                if own.IsProjected():
                    use = own.GetAreaOfUse()
                    place = osr.CoordinateTransformation(system('EPSG:4326'), own).TransformPoint(use.west_lon_degree, (use.south_lat_degree + use.north_lat_degree) / 2)
                    moved = osr.CoordinateTransformation(own, ours).TransformPoint(*place)
                    if math.dist(place[:2], moved[:2]) > 5: answer.append(code)
            """;
        var texts = BuiltInCodes().Select(code => new JsonArray(code, Geometry.System(code).WellKnownText));
        Assert.Equal("[]", Gdal.Ask(_scratch, Compare, new JsonArray([.. texts])).ToJsonString());
    }

    [Theory]
    [InlineData("EPSG:2039", "not built in")]
    [InlineData("+proj=moll +datum=WGS84", "'moll'")]
    [InlineData("+proj=utm +zone=33 +ellps=intl", "datum")]
    [InlineData("+proj=utm +zone=33 +datum=WGS84 +axis=wsu", "'axis'")]
    [InlineData(
        """GEOGCS["Old",DATUM["Lost_1901",SPHEROID["s",6378388,297]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]""",
        "Lost_1901"
    )]
    [InlineData(
        """GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["s",6378388,297]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433]]""",
        "WGS_1984"
    )]
    public void What_is_not_known_is_never_guessed(string definition, string obstacle)
    {
        var system = Geometry.System(definition);
        Assert.Contains(obstacle, system.Obstacle, StringComparison.Ordinal);
        Assert.False(system.ToWgs84(new(10, 50)).IsKnown);
    }

    [Fact]
    public void A_shift_is_not_used_outside_its_area() =>
        Assert.False(Geometry.System("EPSG:4277").ToWgs84(new(100, 10)).IsKnown);

    [Fact]
    public void Crs_gives_a_table_its_longitude_and_latitude_and_a_lack_of_it_is_said()
    {
        _scratch.Write("f.csv", "id,x,y\ntower,155000,463000\nb,155100,463000\n");
        string Study(string crs, string formats) =>
            $"frame: {{path: f.csv, id: id, coordinates: [x, y]{crs}}}\ndraw: {{n: 2, design: srs, formats: [{formats}]}}";
        _scratch.Run("draw", Study(", crs: 'EPSG:28992'", "gpx")).Succeeds();

        // The origin of the Dutch grid, as its keeper publishes it.
        Close(5.38720621, _scratch.Csv("sample.csv")[0].Number("longitude"), 0, 1e-5);
        Close(52.15517440, _scratch.Csv("sample.csv")[0].Number("latitude"), 0, 1e-5);
        _scratch.Run("draw", Study("", "gpx"), "--force").IsRefused("study.yaml:2", "no reference system", "`crs`");
        _scratch
            .Run("draw", Study("", "gpkg, geojson"), "--force")
            .Ends(0, "GeoPackage file states none", "GeoJSON file states none");
        _scratch.Run("draw", Study(", crs: 'EPSG:2039'", "geojson"), "--force").Ends(0, "no longitude and latitude");
        Assert.Equal(
            "urn:ogc:def:crs:EPSG::2039",
            (string)_scratch.Json("sample.geojson")["crs"]["properties"]["name"]
        );
        _scratch.Run("validate", Study(", crs: 'EPSG:2039'", "kml")).IsRefused("cannot be transformed");
        _scratch
            .Run("validate", Study(", crs: Dutch", "kml"))
            .IsRefused("study.yaml:1", "'Dutch' is not a reference system");
    }

    [Fact]
    public void Crs_may_not_contradict_the_file()
    {
        var layer = Landscape.Layer(
            _scratch,
            "EPSG:32631",
            ("a", 1, Landscape.Polygon(Landscape.Box(5e5, 0, 5.1e5, 100)))
        );
        _scratch
            .Run("validate", $"frame: {{path: {layer}, crs: 'EPSG:32632'}}")
            .IsRefused("but the file states", "31N");
    }
}
