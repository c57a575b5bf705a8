using System.Buffers.Binary;
using System.Globalization;
using Microsoft.Data.Sqlite;

namespace Sampling.Geo;

/// <summary>Writes a table as a GeoPackage of points, in the frame's own reference system.</summary>
internal sealed class GeoPackageWriter(SqliteConnection database, OutputTable table)
{
    public const string Format = "GeoPackage";

    private const int NoSystem = -1;
    private const int OwnSystem = 100_000;

    // The time of the last change is fixed, so that one table always gives the same bytes.
    private const string Schema = """
        pragma application_id = 0x47504B47;
        pragma user_version = 10200;
        create table gpkg_spatial_ref_sys (
          srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
          organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        create table gpkg_contents (
          table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
          description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
          min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
        create table gpkg_geometry_columns (
          table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
          geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id),
          z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
        insert into gpkg_spatial_ref_sys values
          ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', null),
          ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', null);
        """;

    private readonly Sites _sites = new(table, Format);
    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);

    public static void Write(Stream stream, OutputTable table)
    {
        var folder = Directory.CreateTempSubdirectory("sampling-gpkg-");
        try
        {
            var path = Path.Combine(folder.FullName, "sites.gpkg");
            using (
                var database = new SqliteConnection(
                    new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString()
                )
            )
            {
                database.Open();
                new GeoPackageWriter(database, table).Fill();
            }

            stream.Write(WithoutVersion(File.ReadAllBytes(path)));
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // SQLite notes its own version in the header, which would make `verify` differ after an update.
    private static byte[] WithoutVersion(byte[] file)
    {
        BinaryPrimitives.WriteInt32BigEndian(file.AsSpan(96), 3_008_000);
        return file;
    }

    private static byte[] Point(Position place, int system)
    {
        // The GeoPackage's header, with no envelope, and then well-known binary. Both are little-endian.
        byte[] bytes = [(byte)'G', (byte)'P', 0, 1, 0, 0, 0, 0, 1, 1, 0, 0, 0, .. new byte[16]];
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4), system);
        BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(13), place.X);
        BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(21), place.Y);
        return bytes;
    }

    private static object? Value(OutputColumn column, int row) =>
        column[row] switch
        {
            "" => null,
            var text when column.IsNumeric && Sites.Number(text) is var number && double.IsFinite(number) => number,
            var text => text,
        };

    private void Fill()
    {
        Execute($"pragma synchronous = off; begin; {Schema}");
        AddSystem(GeodeticSystem.Wgs84);
        var system = _sites.System is { } own ? AddSystem(own) : NoSystem;
        var layer = GeoPackage.Quote(table.Name);
        var columns = table
            .Columns.Select(column => $"{GeoPackage.Quote(FreeName(column.Name))} {TypeOf(column)}")
            .ToList();
        var (key, geometry) = (FreeName("fid"), FreeName("geom"));
        Execute(
            $"create table {layer} ({key} INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, {geometry} POINT, {string.Join(", ", columns)})"
        );
        Execute(
            "insert into gpkg_contents (table_name, data_type, identifier, last_change, srs_id) "
                + "values ($0, 'features', $0, '2000-01-01T00:00:00.000Z', $1)",
            table.Name,
            system
        );
        Execute("insert into gpkg_geometry_columns values ($0, $1, 'POINT', $2, 0, 0)", table.Name, geometry, system);
        var insert =
            $"insert into {layer} values (null, {string.Join(", ", Enumerable.Range(0, columns.Count + 1).Select(index => $"${index}"))})";
        for (var row = 0; row < table.Rows; row++)
        {
            var point = _sites[row] is { IsKnown: true } place ? Point(place, system) : null;
            Execute(insert, [point, .. table.Columns.Select(column => Value(column, row))]);
        }

        Execute("commit");
    }

    private int AddSystem(ReferenceSystem system)
    {
        var (authority, code) =
            system.Code?.Split(':') is [var name, var digits]
            && int.TryParse(digits, CultureInfo.InvariantCulture, out var number)
                ? (name, number)
                : ("NONE", OwnSystem);
        var id = authority == "EPSG" ? code : OwnSystem;
        Execute(
            "insert or ignore into gpkg_spatial_ref_sys values ($0, $1, $2, $3, $4, null)",
            system.Name,
            id,
            authority,
            code,
            system.WellKnownText ?? "undefined"
        );
        return id;
    }

    private string TypeOf(OutputColumn column)
    {
        if (!column.IsNumeric)
        {
            return "TEXT";
        }

        var isWhole = Enumerable
            .Range(0, table.Rows)
            .All(row => column[row] == "" || long.TryParse(column[row], CultureInfo.InvariantCulture, out _));
        return isWhole ? "INTEGER" : "REAL";
    }

    // SQLite tells no letter case apart.
    private string FreeName(string name) => name != "" && _names.Add(name) ? name : FreeName(name + "_");

    private void Execute(string sql, params object?[] values)
    {
        using var command = new SqliteCommand(sql, database);
        foreach (var (index, value) in values.Index())
        {
            command.Parameters.AddWithValue($"${index}", value ?? DBNull.Value);
        }

        command.ExecuteNonQuery();
    }
}
