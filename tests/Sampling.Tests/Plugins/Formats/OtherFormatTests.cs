using System.Text.Json.Nodes;
using Parquet.Serialization;
using Sampling.Engine.Core.Runs;

namespace Sampling.Tests.Plugins.Formats;

public sealed class OtherFormatTests : IDisposable
{
    private const string Polygons = """
        {"type": "FeatureCollection", "features": [
          {"type": "Feature", "id": "007", "properties": {"crop": "rye"}, "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}},
          {"type": "Feature", "id": "8", "properties": {"note": 2.50}, "geometry": {"type": "MultiPolygon", "coordinates": [
            [[[179, 0], [180, 0], [180, 1], [179, 1], [179, 0]]], [[[-180, 0], [-179, 0], [-179, 1], [-180, 1], [-180, 0]]]]}}
        ]}
        """;

    // One degree square on the equator of a sphere: R² × Δλ × sin φ.
    private static readonly double SquareDegree = Math.Pow(6_371_008.8, 2) * Math.PI / 180 * Math.Sin(Math.PI / 180);
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private string Study(string frame)
    {
        _scratch
            .Run(
                "run",
                $"seed: 3\nframe: {{{frame}, id: site}}\ndraw: {{n: 20, design: {{type: scps, probabilities: {{type: pps, size: copper}}}}}}\nestimate: {{variables: zinc}}",
                "--force"
            )
            .Succeeds();
        return string.Join(' ', _scratch.Csv("sample.csv").Select(row => row["site"])) + _scratch.Text("estimates.csv");
    }

    private string FromCsv() => Study($"path: '{_scratch.CopyData("meuse.csv")}', coordinates: [x, y]");

    [NeedsProgram("ogr2ogr")]
    public void Layers_and_workbooks_that_GDAL_wrote_give_the_result_of_the_CSV()
    {
        var expected = FromCsv();
        foreach (var file in (string[])["m.gpkg", "m.shp", "m.geojson", "m.xlsx"])
        {
            _scratch.Tool(
                "ogr2ogr",
                file,
                "meuse.csv",
                "-oo",
                "X_POSSIBLE_NAMES=x",
                "-oo",
                "Y_POSSIBLE_NAMES=y",
                "-oo",
                "AUTODETECT_TYPE=YES",
                "-a_srs",
                "EPSG:28992"
            );
            Assert.Equal(expected, Study(file == "m.xlsx" ? $"path: {file}, coordinates: [x, y]" : $"path: {file}"));
            Assert.Equal(file == "m.shp", _scratch.Json("manifest.json")["inputs"].AsObject().ContainsKey("m.dbf"));
        }
    }

    [NeedsProgram("ogr2ogr")]
    public void Polygons_in_degrees_give_one_area_and_centroid_in_every_format()
    {
        _scratch.Write("p.geojson", Polygons);
        foreach (var file in (string[])["p.gpkg", "p.shp"])
        {
            _scratch.Tool("ogr2ogr", file, "p.geojson");
            var frame = Bundled.Frame(_scratch.PathOf(file));
            Assert.True(frame.Coordinates.Geographic);
            Assert.Equal([1, 2], frame.Numbers("area").Select(area => Math.Round(area / SquareDegree, 9)));
            Assert.Equal([0.5, 180], frame.Numbers("longitude").Select(degrees => Math.Round(degrees, 9)));
        }

        _scratch.Tool("ogr2ogr", "-update", "-nln", "it's \"two\"", "p.gpkg", "p.geojson");
        Assert.Contains(
            "`layer`",
            Assert.Throws<InputException>(() => Bundled.Frame(_scratch.PathOf("p.gpkg"))).Message,
            StringComparison.Ordinal
        );
        Assert.Equal(2, Bundled.Frame(_scratch.PathOf("p.gpkg"), "layer: 'it''s \"two\"'").Count);
    }

    [NeedsProgram("ogr2ogr")]
    public void GDAL_reads_the_sample_with_its_reference_system()
    {
        _scratch.CopyData("meuse.csv");
        _scratch
            .Run(
                "draw",
                "frame: {path: meuse.csv, id: site, coordinates: [x, y]}\ndraw: {n: 7, design: scps, formats: [xlsx, {type: geojson, crs: 'EPSG:28992'}]}"
            )
            .Succeeds();
        var first = _scratch.Csv("sample.csv")[0];
        _scratch
            .Tool("ogrinfo", "-al", "out/sample.geojson")
            .Ends(0, "Feature Count: 7", "Amersfoort", $"POINT ({first["x"]} {first["y"]})", "weight: Real");
        _scratch
            .Tool("ogrinfo", "-al", "out/sample.xlsx")
            .Ends(0, "Feature Count: 7", $"zinc (Integer) = {first["zinc"]}");
    }

    [NeedsProgram("soffice")]
    public void A_workbook_that_LibreOffice_wrote_gives_the_result_of_the_CSV()
    {
        var expected = FromCsv();
        _scratch.Write("titled.csv", "Meuse survey\n\n" + File.ReadAllText(Repository.Data("meuse.csv")));
        _scratch.Office("xlsx", "titled.csv");
        _scratch.Office("xls", "meuse.csv");
        Assert.Equal(expected, Study("path: converted/titled.xlsx, coordinates: [x, y], sheet: titled"));
        Assert.Equal(expected, Study("path: converted/meuse.xls, coordinates: [x, y]"));
        _scratch
            .Run("validate", "frame: {path: converted/titled.xlsx, sheet: titeld}")
            .IsRefused("Did you mean 'titled'?");
    }

    [NeedsProgram("soffice")]
    public void LibreOffice_takes_no_cell_of_ours_for_a_formula()
    {
        _scratch.Write("f.csv", "id,v\n=1+1,-5\n007,2\n");
        _scratch.Run("draw", "frame: {path: f.csv, id: id}\ndraw: {n: 2, design: srs, formats: xlsx}").Succeeds();
        _scratch.Office("csv", "out/sample.xlsx");
        Assert.Equal(["=1+1,-5,1,1", "007,2,1,1"], File.ReadAllLines(_scratch.PathOf("converted/sample.csv"))[1..]);
        _scratch.Office("fods", "out/sample.csv");
        Assert.DoesNotContain(
            "table:formula",
            File.ReadAllText(_scratch.PathOf("converted/sample.fods")),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void GeoJson_polygons_give_centroids_and_areas_on_the_globe_or_on_a_map()
    {
        var frame = Bundled.Frame(_scratch.Write("p.geojson", Polygons), "id: id");
        Assert.Equal(["crop", "note", "id", "longitude", "latitude", "area"], frame.Columns);
        Assert.Equal("007", frame.Id(0));
        Assert.Equal(2 * SquareDegree, frame.Numbers("area")[1], 1.0);
        Assert.Equal(180, frame.Numbers("longitude")[1], 1e-9);

        // A right triangle with legs of 3 and 6, ten million metres from the origin.
        var map = Bundled.Frame(
            _scratch.Write(
                "m.geojson",
                """
                {"features": [{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [[[1e7, 1e7], [10000003, 1e7], [1e7, 10000006], [1e7, 1e7]]]}}], "type": "FeatureCollection"}
                """
            )
        );
        Assert.Equal((9, 10_000_001, 10_000_002), (map.Numbers("area")[0], map.Numbers("x")[0], map.Numbers("y")[0]));
    }

    [Fact]
    public void A_sample_written_as_GeoJson_or_a_workbook_reads_back_as_a_frame()
    {
        _scratch.CopyData("quakes.csv");
        _scratch
            .Run(
                "draw",
                "seed: 1\nframe: {path: quakes.csv, coordinates: {longitude: long, latitude: lat}}\ndraw: {n: 900, design: srs, formats: [geojson, xlsx]}"
            )
            .Succeeds();
        var depths = _scratch.Csv("sample.csv").Select(row => row.Number("depth")).ToList();
        Assert.All(["sample.geojson", "sample.xlsx"], file =>
            Assert.Equal(depths, Bundled.Frame(Path.Combine(_scratch.Out, file), "id: unit").Numbers("depth"))
        );
        Assert.All(_scratch.Json("sample.geojson")["features"].AsArray(), feature =>
            Assert.InRange((double)feature["geometry"]["coordinates"][0], -180, 180)
        );
        Scratch.Command("verify", _scratch.Out).Succeeds();
        _scratch
            .Run("draw", "frame: {units: 5}\ndraw: {n: 2, design: srs, formats: geojson}", "--force")
            .IsRefused("study.yaml:2", "coordinates");
        _scratch.Run("draw", "frame: {units: 5}\ndraw: {n: 2, design: srs, formats: parquet}").IsRefused("not written");
    }

    [Fact]
    public async Task Parquet_gives_typed_columns_across_row_groups()
    {
        Unit[] units =
        [
            .. Enumerable
                .Range(0, 25)
                .Select(k => new Unit
                {
                    Id = $"{k:000}",
                    Size = k == 11 ? null : k + 0.5,
                    Share = 0.1f,
                    Count = 1L << k,
                    Day = new(2020, 1, k + 1, 0, 0, 0, DateTimeKind.Utc),
                    Tags = ["a"],
                }),
        ];
        await ParquetSerializer.SerializeAsync(units, _scratch.PathOf("f.parquet"), new() { RowGroupSize = 10 });
        var frame = Bundled.Frame(_scratch.PathOf("f.parquet"), "id: id");
        Assert.Equal(["Id", "Size", "Share", "Count", "Day"], frame.Columns);
        Assert.Equal(units.Select(unit => unit.Size ?? double.NaN), frame.NumbersOrMissing("size"));
        Assert.Equal(
            ("024", 0.1, 1 << 24, "2020-01-25"),
            (frame.Id(24), frame.Numbers("share")[24], frame.Numbers("count")[24], frame.Text("day")[24].ToString())
        );
    }

    [Theory]
    [InlineData("xlsx")]
    [InlineData("parquet")]
    [InlineData("geojson")]
    [InlineData("gpkg")]
    [InlineData("shp")]
    public void A_file_that_is_not_what_its_name_says_is_bad_input(string extension)
    {
        _scratch.Write($"f.{extension}", new JsonObject { ["a"] = new string('x', 500) }.ToJsonString());
        _scratch.Run("validate", $"frame: f.{extension}").IsRefused($"f.{extension}: ");
    }

    public sealed class Unit
    {
        public string Id { get; set; }

        public double? Size { get; set; }

        public float Share { get; set; }

        public long Count { get; set; }

        public DateTime Day { get; set; }

        public List<string> Tags { get; set; }
    }
}
