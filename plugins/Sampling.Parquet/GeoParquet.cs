using System.Buffers.Binary;
using System.Text.Json;

namespace Sampling.ParquetFiles;

/// <summary>Finds the shapes of a file, by GeoParquet's metadata or else by Parquet's own geometry types.</summary>
internal static class GeoParquet
{
    private const string Degrees = "OGC:CRS84";

    /// <summary>The file's features, or null if it has no shapes that can be read.</summary>
    public static FeatureSource? Features(ParquetTable table, string file, IDiagnostics diagnostics)
    {
        if (table.GeoMetadata is null)
        {
            return OfOwnType(table, file, diagnostics);
        }

        using var metadata = JsonDocument.Parse(table.GeoMetadata);
        var name = metadata.RootElement.GetProperty("primary_column").GetString()!;
        var column = metadata.RootElement.GetProperty("columns").GetProperty(name);
        var encoding = column.GetProperty("encoding").GetString()!;
        var system = column.TryGetProperty("crs", out var crs) ? SystemOf(crs) : Degrees;
        int[] parts = encoding.ToUpperInvariant() switch
        {
            "WKB" => [table.Find(name)],
            "POINT" => [table.Find(name, "x"), table.Find(name, "y")],
            _ => [-1],
        };
        if (parts.Contains(-1))
        {
            diagnostics.Warn(
                $"the shapes of {file} have the encoding '{encoding}', which is not read, or are not in the file. "
                    + "Only its attributes are read. For the shapes, write it with the encoding WKB."
            );
            return null;
        }

        return Source(table, parts, system);
    }

    private static FeatureSource? OfOwnType(ParquetTable table, string file, IDiagnostics diagnostics)
    {
        if (table.OwnGeometry is not var (column, isGeography))
        {
            return null;
        }

        if (!isGeography)
        {
            diagnostics.Warn(
                $"{file} has shapes but no GeoParquet metadata, so its reference system is not read. Give it with `crs`."
            );
        }

        return Source(table, [column], isGeography ? Degrees : null);
    }

    private static string? SystemOf(JsonElement crs) =>
        crs.ValueKind is JsonValueKind.String or JsonValueKind.Null ? crs.GetString() : crs.GetRawText();

    private static FeatureSource Source(ParquetTable table, int[] parts, string? system)
    {
        int[] attributes = [.. Enumerable.Range(0, table.Columns.Count).Except(parts)];
        IEnumerable<(object?[], byte[]?)> Read()
        {
            using var rows = table.ReadValues([.. attributes, .. parts]);
            while (rows.MoveNext())
            {
                var values = Array.ConvertAll(attributes, column =>
                    rows[column] is var value and not (double.NaN or float.NaN) ? value : null
                );
                yield return (values, parts is [var x, var y] ? Point(rows[x], rows[y]) : rows[parts[0]] as byte[]);
            }
        }

        return new([.. attributes.Select(column => table.Columns[column])], Read, system);
    }

    // As well-known binary: the byte order, the type, and the two numbers.
    private static byte[]? Point(object? east, object? north)
    {
        if (east is not double x || north is not double y || double.IsNaN(x + y))
        {
            return null;
        }

        byte[] shape = [1, 1, 0, 0, 0, .. new byte[2 * sizeof(double)]];
        BinaryPrimitives.WriteDoubleLittleEndian(shape.AsSpan(5), x);
        BinaryPrimitives.WriteDoubleLittleEndian(shape.AsSpan(13), y);
        return shape;
    }
}
