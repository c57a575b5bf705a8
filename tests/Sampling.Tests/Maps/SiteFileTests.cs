using System.Text.Json.Nodes;
using static Sampling.Tests.Maps.Landscape;

namespace Sampling.Tests.Maps;

/// <summary>GDAL opens every output, and finds each site on the feature that it came from.</summary>
public sealed class SiteFileTests : IDisposable
{
    // A narrow ring, a crescent in two parts and two winding lines, in each system. The shapes are 8 m wide, and none
    // holds its centroid.
    private const string MakeLayers = """
        shapes = {
            'area': ['POLYGON((0 0,900 0,900 900,0 900,0 0),(8 8,8 892,892 892,892 8,8 8))',
                     'MULTIPOLYGON(((2000 0,2900 0,2900 8,2008 8,2008 900,2000 900,2000 0)),((3000 800,3008 800,3008 1700,3000 1700,3000 800)))'],
            'length': ['LINESTRING(0 0,0 900,900 900,900 0)', 'MULTILINESTRING((2000 0,2900 500),(2000 900,2500 1700))'],
        }
        for name, driver, text, lon, lat in given:
            for extent in shapes:
                local = system(f'+proj=aeqd +lon_0={lon} +lat_0={lat} +datum=WGS84')
                source = ogr.GetDriverByName(driver).CreateDataSource(f'{extent}-{name}')
                layer = source.CreateLayer('shapes', system(text))
                layer.CreateField(ogr.FieldDefn('key', ogr.OFTString))
                for key, wkt in enumerate(shapes[extent]):
                    shape = ogr.CreateGeometryFromWkt(wkt)
                    shape.Transform(osr.CoordinateTransformation(local, system(text)))
                    feature = ogr.Feature(layer.GetLayerDefn())
                    feature['key'] = f'k{key}'
                    feature.SetGeometry(shape)
                    layer.CreateFeature(feature)
                source = None
        """;

    private const string Measure = """
        import csv, glob, os
        for path, folder, lon, lat in given:
            local = system(f'+proj=aeqd +lon_0={lon} +lat_0={lat} +datum=WGS84')
            def features(path):
                source = ogr.Open(path)
                layer = source.GetLayer(0)
                move = osr.CoordinateTransformation(layer.GetSpatialRef(), local)
                for feature in layer:
                    shape = feature.GetGeometryRef().Clone()
                    shape.Transform(move)
                    yield feature, shape
            shapes = {feature['key']: shape for feature, shape in features(path)}
            for output in glob.glob(folder + '/sample.*') + glob.glob(folder + '/reserve.*'):
                rows = list(csv.DictReader(open(os.path.splitext(output)[0] + '.csv')))
                if not output.endswith('.csv'):
                    sites = [shape for _, shape in features(output)]
                elif 'longitude' in rows[0]:
                    end = '_wgs84' if 'longitude_wgs84' in rows[0] else ''
                    sites = [ogr.CreateGeometryFromWkt(f"POINT({row['longitude' + end]} {row['latitude' + end]})") for row in rows]
                    for site in sites: site.Transform(osr.CoordinateTransformation(system('EPSG:4326'), local))
                else:
                    continue
                assert len(sites) == len(rows), output
                answer.append([output, max(shapes[row['key']].Distance(site) for row, site in zip(rows, sites))])
        """;

    private static readonly Case[] Cases =
    [
        new("dutch.gpkg", "GPKG", "EPSG:28992", 5.76, 50.99),
        new("dutch.shp", "ESRI Shapefile", "EPSG:28992", 5.76, 50.99),
        new("feet.shp", "ESRI Shapefile", "EPSG:2236", -80.5, 27),
        new("esri.gpkg", "GPKG", "ESRI:102013", 5.76, 50.99),
        new("own.shp", "ESRI Shapefile", "+proj=laea +lat_0=-20 +lon_0=25 +datum=WGS84", 26, -21),
        new("degrees.geojson", "GeoJSON", "EPSG:4326", -70.3, -33.1),
        new("ed50.gpkg", "GPKG", "EPSG:4230", -3.7, 40.4),
        new("nad83.shp", "ESRI Shapefile", "EPSG:4269", -100, 40),
        new("british.geojson", "GeoJSON", "EPSG:27700", -3, 55),
        new("mercator.gpkg", "GPKG", "EPSG:3857", 20, 65),
    ];

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [LongFact(Gdal.Program)]
    public void Every_site_is_within_five_metres_of_its_feature_in_every_output()
    {
        Gdal.Ask(
            _scratch,
            MakeLayers,
            new JsonArray([
                .. Cases.Select(one => new JsonArray(one.File, one.Driver, one.System, one.Longitude, one.Latitude)),
            ])
        );
        JsonArray runs = [];
        foreach (var one in Cases)
        {
            foreach (
                var (shapes, extent, n) in new[]
                {
                    ("area", "area", 12),
                    ("length", "length", 12),
                    ("area", "features", 1),
                    ("length", "features", 1),
                }
            )
            {
                var (file, folder) = ($"{shapes}-{one.File}", _scratch.PathOf($"out-{shapes}-{extent}-{one.File}-run"));
                var config =
                    $"seed: 3\nframe: {{path: {file}, id: key, extent: {extent}}}\ndraw: {{n: {n}, design: {{type: grts, reserve: {n}}}, formats: [gpkg, geojson, gpx, kml]}}";
                Scratch.Command("draw", _scratch.Write("study.yaml", config), "--out", folder).Succeeds();
                runs.Add(new JsonArray(file, folder, one.Longitude, one.Latitude));
            }
        }

        var gaps = Gdal.Ask(_scratch, Measure, runs).AsArray();
        Assert.InRange(gaps.Count, 9 * runs.Count, 10 * runs.Count);
        Gdal.FindsNo(gaps.Where(gap => !((double)gap[1] < 5)).Select(gap => gap.ToJsonString()));
    }

    [NeedsProgram(Gdal.Program)]
    public void Curves_have_their_true_area_and_length()
    {
        const string Curves = """
            for name, wkt in given:
                source = ogr.GetDriverByName('GPKG').CreateDataSource(name)
                layer = source.CreateLayer('curves', system('EPSG:28992'))
                feature = ogr.Feature(layer.GetLayerDefn())
                feature.SetGeometry(ogr.CreateGeometryFromWkt(wkt))
                layer.CreateFeature(feature)
                source = None
            """;
        const string Disc = "CURVEPOLYGON Z(CIRCULARSTRING Z(154900 463000 1,155100 463000 1,154900 463000 1))";
        const string HalfDisc =
            "MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(154900 463000,155000 463100,155100 463000),(155100 463000,154900 463000))))";
        const string Bend = "MULTICURVE(CIRCULARSTRING(155100 463000,155000 463100,155000 462900))";
        Gdal.Ask(
            _scratch,
            Curves,
            new JsonArray(
                new JsonArray("disc.gpkg", Disc),
                new JsonArray("half.gpkg", HalfDisc),
                new JsonArray("bend.gpkg", Bend)
            )
        );
        foreach (
            var (file, extent, size) in new[]
            {
                ("disc", "area", 1e4 * Math.PI),
                ("half", "area", 5e3 * Math.PI),
                ("bend", "length", 150 * Math.PI),
            }
        )
        {
            var sites = Rows(
                $"frame: {{path: '{_scratch.PathOf(file)}.gpkg', extent: {extent}}}\ndraw: {{n: 50, design: lpm2}}"
            );
            Close(size, sites.Sum(site => site.Number("weight")), 1e-5);
            Assert.All(sites, site =>
                Assert.InRange(
                    double.Hypot(site.Number("x") - 155_000, site.Number("y") - 463_000),
                    extent == "area" ? 0 : 99.99,
                    100
                )
            );
        }
    }

    [Fact]
    public void Areas_in_Web_Mercator_are_those_on_the_globe_unless_the_former_rule_is_asked_for()
    {
        static double Northing(double latitude) => 6_378_137 * Math.Asinh(double.TanPi(latitude / 180));
        var width = 6_378_137 * Math.PI / 1800;
        var layer = Layer(_scratch, "EPSG:3857", ("a", 1, Polygon(Box(0, Northing(60), width, Northing(60.1)))));
        _scratch.Run("draw", $"frame: {{path: {layer}}}\ndraw: {{n: 1, design: srs}}").Ends(0, "distorts areas");
        var onSphere =
            Math.Pow(6_371_008.8, 2) * Math.PI / 1800 * (double.SinPi(60.1 / 180) - double.SinPi(60.0 / 180));
        Close(onSphere, _scratch.Csv("sample.csv")[0].Number("area"), 1e-6);
        var former = Rows($"frame: {{path: {layer}, geometry: as-stored}}\ndraw: {{n: 1, design: srs}}");
        Close(width * (Northing(60.1) - Northing(60)), former[0].Number("area"), 1e-9);
    }

    [Fact]
    public void Whole_lines_have_a_length_and_a_site_on_the_line_and_are_drawn_as_before()
    {
        var lines = Enumerable
            .Range(0, 30)
            .Select(index => 5e5 + (index * index * 40.0))
            .Select(x => ("a", 1.0, Line(x, 0, x, 1000, x + 1000, 1000, x + 1000, 0)));
        var layer = Layer(_scratch, "EPSG:32631", [.. lines]);
        string Study(string rule) =>
            $"frame: {{path: {layer}, id: id, geometry: {rule}}}\ndraw: {{n: 9, design: scps}}";
        var (sites, former) = (Rows(Study("on-the-ground")), Rows(Study("as-stored")));
        Assert.Equal(former.Select(site => site["id"]), sites.Select(site => site["id"]));
        Assert.All(sites, site => Assert.Equal(("3000", "1000"), (site["length"], site["y"])));
        Assert.DoesNotContain("length", former[0].Cells.Keys);
    }

    [Fact]
    public void Text_stays_text_and_each_file_reads_back_and_verifies()
    {
        _scratch.Write(
            "f.csv",
            "id,lon,lat,fid,\"a \"\"b\"\"\"\n<b>&]]>,0.00000001,-1.5,7,\"x\u0001');--\"\n007,181,2,7,é\n"
        );
        _scratch
            .Run(
                "draw",
                "seed: 1\nframe: {path: f.csv, id: id, coordinates: {longitude: lon, latitude: lat}}\ndraw: {n: 2, design: srs, formats: [gpkg, gpx, kml]}"
            )
            .Succeeds();
        Assert.All(["gpkg", "gpx", "kml"], format =>
        {
            var frame = Bundled.Frame(Path.Combine(_scratch.Out, $"sample.{format}"), "id: id");
            Assert.Equal(("<b>&]]>", "007", "é"), (frame.Id(0), frame.Id(1), frame.Text("a \"b\"")[1].ToString()));
            Close([1e-8, -179], frame.Numbers("longitude"), 1e-14);
        });
        Scratch.Command("verify", _scratch.Out).Succeeds();
    }

    [Fact]
    public void Reserves_are_counted_within_each_stratum()
    {
        string Study(string order) =>
            Grid(_scratch)
            + $"draw: {{n: 8, design: {{type: stratified, by: zone, within: {{type: grts, reserve: 2}}}}{order}}}";
        Assert.Equal(
            ["west 1", "west 2", "east 1", "east 2"],
            Rows(Study(""), table: "reserve.csv").Select(row => $"{row["stage1_stratum"]} {row["reserve_order"]}")
        );
        Assert.Equal(
            ["1", "2", "3", "4"],
            Rows(Study(", reserve-order: overall"), table: "reserve.csv").Select(row => row["reserve_order"])
        );
    }

    [Fact]
    public void The_map_has_the_outline_the_strata_and_a_scale_bar()
    {
        var layer = Layer(
            _scratch,
            "EPSG:32631",
            ("marsh", 1, Polygon(Box(5e5, 0, 504_000, 3000))),
            ("wood", 1, Polygon(Box(504_000, 0, 509_000, 3000)))
        );
        _scratch
            .Run(
                "draw",
                $"frame: {{path: {layer}, extent: area}}\ndraw: {{n: 8, design: {{type: stratified, by: zone, within: scps}}}}"
            )
            .Succeeds();
        Assert.All([">Outline<", ">marsh<", ">wood<", ">2 km<"], label =>
            Assert.Contains(label, _scratch.Text("report.html"), StringComparison.Ordinal)
        );
    }

    private sealed record Case(string File, string Driver, string System, double Longitude, double Latitude);
}
