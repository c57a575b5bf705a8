using System.Globalization;

namespace Sampling.Tests.Plugins.ParquetFiles;

public sealed class ParquetTests : IDisposable
{
    private static readonly string Version2 = Repository.Written("duckdb-v2.parquet");
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_version_2_encodings_of_DuckDB_give_the_values_that_it_was_given()
    {
        var frame = Bundled.Frame(Version2, "id: id");
        var rows = Enumerable.Range(0, 300).ToList();
        Assert.Equal(["id", "whole", "part", "name", "day", "money", "clock"], frame.Columns);
        Assert.Equal(rows.Select(k => (k * 2654435761L % 4294967296) - 2147483648.0), frame.Numbers("whole"));
        Assert.Equal(rows.Select(k => k % 7 > 0 ? k / 8.0 : double.NaN), frame.NumbersOrMissing("part"));
        Assert.Equal(rows.Select(k => $"name {k}"), frame.Cells("name"));
        Assert.Equal(
            rows.Select(k => new DateOnly(2021, 1, 1).AddDays(k).ToString("O", CultureInfo.InvariantCulture)),
            frame.Cells("day")
        );
        Assert.Equal(rows.Select(k => k / 4.0), frame.Numbers("money"));
        Assert.Equal(rows.Select(k => $"10:{k / 60:00}:{k % 60:00}"), frame.Cells("clock"));
    }

    [Fact]
    public void The_former_reader_gives_times_as_counts()
    {
        using var rows = Bundled
            .Create<IFileFormat>("{type: parquet, reader: parquet-net}")
            .Open(Version2, IDiagnostics.None)
            .Read([6]);
        Assert.True(rows.MoveNext());
        Assert.Equal("36000000000", rows.Text(6).ToString());
    }

    [Fact]
    public void GeoParquet_gives_coordinates_and_areas()
    {
        var squares = Bundled.Frame(Repository.Written("squares.parquet"), "id: site");
        Assert.False(squares.Coordinates.Geographic);
        Assert.Equal([1005, 3010], squares.Numbers("x").ToArray());
        Assert.Equal([100, 400], squares.Numbers("area").ToArray());

        var points = Bundled.Frame(Repository.Written("points.parquet"), "id: site");
        Assert.True(points.Coordinates.Geographic);
        Assert.Equal([52, 53], points.Numbers("latitude").ToArray());
    }

    [Fact]
    public void A_file_that_is_cut_short_is_damaged_and_an_encrypted_one_is_not()
    {
        var whole = File.ReadAllBytes(Version2);
        _scratch.Write("f.parquet", whole[..^100]);
        _scratch.Run("validate", "frame: f.parquet").IsRefused("f.parquet", "damaged");
        _scratch.Write("f.parquet", [.. whole[..^4], .. "PARE"u8]);
        _scratch.Run("validate", "frame: f.parquet").IsRefused("f.parquet", "is encrypted");
    }
}
