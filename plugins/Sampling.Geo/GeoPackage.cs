using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using SQLitePCL;

namespace Sampling.Geo;

/// <summary>A layer of a GeoPackage. Points give coordinates, and polygons give centroids and areas.</summary>
[Component("gpkg", Aliases = ["geopackage"])]
public sealed class GeoPackage(GeoPackage.Options options) : IFileFormat, IWritableFormat
{
    /// <param name="Layer">The layer to read, if there are several.</param>
    /// <param name="Geographic">
    /// Whether the coordinates are degrees. By default the layer's reference system tells.
    /// </param>
    public sealed record Options(string? Layer = null, bool? Geographic = null);

    public ITable Open(string path, IDiagnostics diagnostics) =>
        RecordReader.Reading(() =>
        {
            var layer = Choose([
                .. Query(
                        path,
                        "select table_name from gpkg_contents where data_type in ('features', 'attributes') order by 1"
                    )
                    .Select(row => (string)row[0]),
            ]);
            var geometry = Query(
                    path,
                    "select g.column_name, g.geometry_type_name, s.definition, s.organization, "
                        + "s.organization_coordsys_id, g.srs_id from gpkg_geometry_columns g left join gpkg_spatial_ref_sys s "
                        + "using (srs_id) where g.table_name = $layer",
                    layer
                )
                .FirstOrDefault();
            var columns = Query(path, "select name, pk from pragma_table_info($layer)", layer)
                .Where(row => !row[0].Equals(geometry?[0]))
                .ToList();
            List<string> names = [.. columns.Select(row => (string)row[0])];
            var select =
                $"select {string.Join(", ", names.Select(Quote))}, "
                + $"{(geometry is null ? "null" : Quote((string)geometry[0]))} from {Quote(layer)}"
                + (columns.Find(row => (long)row[1] > 0) is { } key ? $" order by {Quote((string)key[0])}" : "");
            IEnumerable<Feature> Features() =>
                Query(path, select)
                    .Select(row => new Feature(
                        row[..^1],
                        row[^1] is byte[] blob ? WellKnownBinary.ReadPackaged(blob) : null
                    ));

            var dimension = ((string?)geometry?[1])?.ToUpperInvariant() switch
            {
                null => Dimension.False,
                "POINT" => Dimension.Point,
                "LINESTRING" or "MULTILINESTRING" => Dimension.Curve,
                "POLYGON" or "MULTIPOLYGON" => Dimension.Surface,
                _ => Features().Max(feature => feature.Shape?.Dimension) ?? Dimension.False,
            };
            var authority = (geometry?[3] as string)?.ToUpperInvariant();
            var code = authority is "EPSG" or "ESRI"
                ? FormattableString.Invariant($"{authority}:{geometry![4]}")
                : null;
            return new FeatureTable(
                new(names, Features, dimension)
                {
                    IsDegrees = FeatureFile.LooksGeographic(geometry?[2] as string),
                    SaidGeographic = options.Geographic,
                    Code = authority == "EPSG" ? code : null,
                    System = GeodeticSystem.OfFile(code, Definition(path, geometry)),
                    Companions = UnsavedLog(path, diagnostics),
                }
            );
        });

    public void Check(Coordinates? coordinates, IDiagnostics diagnostics)
    {
        if (Sites.SystemOf(Sites.Require(coordinates, GeoPackageWriter.Format)) is null)
        {
            Sites.WarnOfNoSystem(diagnostics, GeoPackageWriter.Format);
        }
    }

    public void Write(Stream stream, OutputTable table) => GeoPackageWriter.Write(stream, table.KeepingCodes());

    // Names come from the file, and stay names.
    internal static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    // A system that the first version of well-known text cannot express is in a column of an extension.
    private static string? Definition(string path, object[]? geometry)
    {
        if (geometry?[2] is not "undefined")
        {
            var text = geometry?[2] as string;
            return text?.Contains("\"Undefined ", StringComparison.Ordinal) == true ? null : text;
        }

        var columns = Query(path, "select name from pragma_table_info('gpkg_spatial_ref_sys')");
        return columns.Any(row => row[0] is "definition_12_063")
            ? Query(
                    path,
                    FormattableString.Invariant(
                        $"select definition_12_063 from gpkg_spatial_ref_sys where srs_id = {(long)geometry[5]}"
                    )
                )
                .First()[0] as string
            : null;
    }

    // SQLite keeps the latest edits in a log beside the file, reads the two as one, and merges them on closing.
    private static List<string> UnsavedLog(string path, IDiagnostics diagnostics)
    {
        var log = new FileInfo((File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path) + "-wal");
        if (log is not { Exists: true, Length: > 0 })
        {
            return [];
        }

        diagnostics.Warn(
            $"{Path.GetFileName(path)} seems to be open in an editor: its latest edits are in {log.Name}, which is read "
                + "and hashed with it. Closing the editor changes both files, and this run can then be neither "
                + "verified nor estimated from. Close it, and run again."
        );
        return [log.FullName];
    }

    private static IEnumerable<object[]> Query(string path, string sql, string? layer = null)
    {
        using var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = path,
                Mode = SqliteOpenMode.ReadOnly,
                Pooling = false,
            }.ToString()
        );
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.Parameters.AddWithValue("$layer", layer ?? "");
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            var row = new object[reader.FieldCount];
            for (var column = 0; column < row.Length; column++)
            {
                row[column] = Value(reader.Handle!, column);
            }

            yield return row;
        }
    }

    // The reader's own GetValue makes several more calls into SQLite for each cell.
    private static object Value(sqlite3_stmt row, int column) =>
        raw.sqlite3_column_type(row, column) switch
        {
            raw.SQLITE_INTEGER => raw.sqlite3_column_int64(row, column),
            raw.SQLITE_FLOAT => raw.sqlite3_column_double(row, column),
            raw.SQLITE_TEXT => raw.sqlite3_column_text(row, column).utf8_to_string() ?? "",
            raw.SQLITE_BLOB => raw.sqlite3_column_blob(row, column).ToArray(),
            _ => DBNull.Value,
        };

    private string Choose(List<string> layers)
    {
        // QGIS keeps its styles in a table of this name.
        layers.Remove("layer_styles");
        if (options.Layer is { } wanted)
        {
            return layers.Find(name => name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? throw new InputException($"the file has no layer '{wanted}'. {Spelling.Suggest(wanted, layers)}");
        }

        return layers switch
        {
            [var only] => only,
            [] => throw new InputException("the file has no layer of features."),
            _ => throw new InputException(
                $"the file has several layers. Choose one with `layer`: {string.Join(", ", layers)}."
            ),
        };
    }
}
