using System.Diagnostics;
using System.IO.Compression;
using System.Text;

namespace Sampling.Tests.Plugins.Geo;

public sealed class AttributeReadingTests : IDisposable
{
    private const string Census = "seed: 1\ndraw: {n: 2, design: srs}";
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private void Write(string file, string[] regions, params string[] options)
    {
        _scratch.Write("f.csv", "region,x,y\n" + string.Concat(regions.Select((name, k) => $"{name},{k},5\n")));
        _scratch.Tool("ogr2ogr", [file, "f.csv", "-oo", "X_POSSIBLE_NAMES=x", "-oo", "Y_POSSIBLE_NAMES=y", .. options]);
    }

    private List<string> Regions(string file, string keys = "") =>
        Bundled.Frame(_scratch.PathOf(file), keys).Cells("region");

    private void SetLanguageByte(string file, byte language)
    {
        var table = File.ReadAllBytes(_scratch.PathOf(file));
        table[29] = language;
        _scratch.Write(file, table);
    }

    [NeedsProgram("ogr2ogr")]
    public void A_shapefile_with_the_defaults_of_GDAL_keeps_its_accents()
    {
        string[] regions = ["Rhön", "Rhün", "Müritz"];
        Write("f.shp", regions);
        Assert.Equal(regions, Regions("f.shp"));
        Assert.Equal("", _scratch.Run("draw", $"frame: f.shp\n{Census}").Succeeds().Error);
        Assert.Equal("Rh\uFFFDn", Regions("f.shp", "encoding: cpg")[0]);

        Write("u.shp", regions, "-lco", "ENCODING=UTF-8");
        File.Delete(_scratch.PathOf("u.cpg"));
        SetLanguageByte("u.dbf", 0x57);
        Assert.Equal(regions, Regions("u.shp"));
    }

    [NeedsProgram("ogr2ogr")]
    public void A_code_page_is_taken_from_the_cpg_file_or_the_language_byte_or_else_asked_for()
    {
        string[] regions = ["Москва", "Тверь"];
        Write("f.shp", regions, "-lco", "ENCODING=CP1251");
        foreach (var name in (string[])["CP1251", "1251", "ANSI 1251", "windows-1251\r\n", "\uFEFFcp_1251", "LDID/201"])
        {
            _scratch.Write("f.cpg", name);
            Assert.Equal(regions, Regions("f.shp"));
        }

        _scratch.Write("f.cpg", "Klingon");
        _scratch.Run("validate", "frame: f.shp").IsRefused("Klingon", "`encoding`");
        _scratch.Write("f.cpg", "System");
        _scratch.Run("validate", "frame: f.shp").Ends(0, "'Ìîñêâà'", "`encoding`");
        Assert.Equal(regions, Regions("f.shp", "encoding: windows-1251"));
        SetLanguageByte("f.dbf", 0xC9);
        Assert.Equal(regions, Regions("f.shp"));
    }

    [NeedsProgram("ogr2ogr")]
    public void A_zipped_shapefile_is_read_and_a_layer_chosen()
    {
        Write("one.shp.zip", ["Rhön", "Harz"]);
        Assert.Equal(["Rhön", "Harz"], Regions("one.shp.zip"));

        Directory.CreateDirectory(_scratch.PathOf("all/gis"));
        Write("all/gis/a.shp", ["a"]);
        Write("all/gis/b.shp", ["b"]);
        _scratch.Write("all/__MACOSX/gis/._a.shp", "x");
        ZipFile.CreateFromDirectory(_scratch.PathOf("all"), _scratch.PathOf("all.zip"));
        _scratch.Run("validate", "frame: all.zip").IsRefused("Choose one with `layer`");
        Assert.Equal(["b"], Regions("all.zip", "layer: b"));
    }

    [NeedsProgram("ogr2ogr")]
    public void GeoJson_is_read_with_a_feature_to_a_line_and_in_a_named_encoding()
    {
        string[] regions = ["Rhön", "Harz"];
        foreach (var file in (string[])["f.geojsonl", "f.geojsons"])
        {
            Write(file, regions, "-a_srs", "EPSG:4326");
            Assert.Equal(regions, Regions(file));
            Assert.Equal([0, 1], Bundled.Frame(_scratch.PathOf(file)).Numbers("longitude").ToArray());
        }

        _scratch.Write("old.geojson", Encoding.Latin1.GetBytes(File.ReadAllText(_scratch.PathOf("f.geojsonl"))));
        _scratch.Run("validate", "frame: old.geojson").IsRefused("not UTF-8", "`encoding`");
        Assert.Equal(regions, Regions("old.geojson", "encoding: latin1"));
    }

    [Theory]
    [InlineData("// Sites\nPOINT\nPOINT\n", "")]
    [InlineData("POINT\r\n\r\nPOINT", "")]
    [InlineData("{\"a\": 1}\n{\"a\": 2}\n", "not GeoJSON features")]
    [InlineData("POINT\n{\"geometry\": NaN}\n", "not valid JSON in line 2")]
    [InlineData(
        "{\"type\": \"FeatureCollection\", \"features\": [POINT]}\n{\"features\": [POINT]}",
        "more than one collection"
    )]
    public void Lines_of_Json_are_read_or_their_fault_is_named(string text, string fault)
    {
        const string Point = """{"properties": {}, "geometry": {"type": "Point", "coordinates": [5, 52]}}""";
        _scratch.Write("f.jsonl", text.Replace("POINT", Point, StringComparison.Ordinal));
        _scratch.Run("validate", "frame: f.jsonl").Ends(fault == "" ? 0 : 2, fault == "" ? "2 units" : fault);
    }

    [NeedsProgram("ogr2ogr")]
    public void The_log_of_a_GeoPackage_that_is_being_edited_is_hashed_with_a_warning()
    {
        const string Edit = """
            import sqlite3, sys
            editor = sqlite3.connect('f.gpkg')
            editor.execute('pragma journal_mode=wal')
            editor.execute('delete from f where fid > 2')
            editor.commit()
            print(flush=True)
            sys.stdin.read()
            """;
        Write("f.gpkg", ["a", "b", "c"]);
        using var editor = Process.Start(
            new ProcessStartInfo("python3", ["-c", Edit])
            {
                WorkingDirectory = _scratch.Folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
            }
        );
        editor.StandardOutput.ReadLine();
        _scratch.Run("draw", $"frame: f.gpkg\n{Census}").Ends(0, "open in an editor", "f.gpkg-wal");
        Assert.Contains("f.gpkg-wal", _scratch.Json("manifest.json")["inputs"].AsObject().Select(input => input.Key));
        Scratch.Command("verify", _scratch.Out).Succeeds();
        editor.StandardInput.Close();
        editor.WaitForExit();
    }
}
