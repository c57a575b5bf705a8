using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace Sampling.Geo;

/// <summary>Writes a table as a collection of points.</summary>
internal static class GeoJsonWriter
{
    public static void Write(Stream stream, OutputTable table, string? system)
    {
        if (table.Coordinates is not { Columns.Count: >= 2 } coordinates)
        {
            throw new InputException(
                "GeoJSON needs a frame with two coordinates. "
                    + "Give `frame.coordinates`, or take geojson out of `formats`."
            );
        }

        var axes = coordinates
            .Columns.Take(2)
            .Select(name => table.Columns.First(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            .ToList();
        using var json = new Utf8JsonWriter(
            stream,
            new()
            {
                Indented = true,
                NewLine = "\n",
                Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
            }
        );
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        if (!coordinates.Geographic)
        {
            WriteSystem(json, system ?? coordinates.ReferenceSystem);
        }

        json.WriteStartArray("features");
        for (var row = 0; row < table.Rows; row++)
        {
            json.WriteStartObject();
            json.WriteString("type", "Feature");
            json.WriteStartObject("properties");
            foreach (var column in table.Columns)
            {
                WriteCell(json, column, column[row]);
            }

            json.WriteEndObject();
            WritePoint(json, Number(axes[0][row]), Number(axes[1][row]), coordinates.Geographic);
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static double Number(string text) => Cells.TryNumber(text, out var value) ? value : double.NaN;

    // Coordinates are never reprojected. The 2008 form of GeoJSON names their system, with null for one that is not
    // known.
    private static void WriteSystem(Utf8JsonWriter json, string? system)
    {
        if (system is null)
        {
            json.WriteNull("crs");
            return;
        }

        json.WriteStartObject("crs");
        json.WriteString("type", "name");
        json.WriteStartObject("properties");
        json.WriteString(
            "name",
            system.StartsWith("EPSG:", StringComparison.OrdinalIgnoreCase)
                ? $"urn:ogc:def:crs:EPSG::{system[5..]}"
                : system
        );
        json.WriteEndObject();
        json.WriteEndObject();
    }

    private static void WriteCell(Utf8JsonWriter json, OutputColumn column, string text)
    {
        if (column.IsNumeric && Number(text) is var number && double.IsFinite(number))
        {
            json.WriteNumber(column.Name, number);
        }
        else
        {
            json.WriteString(column.Name, text == "" ? null : text);
        }
    }

    private static void WritePoint(Utf8JsonWriter json, double x, double y, bool geographic)
    {
        if (double.IsNaN(x + y))
        {
            json.WriteNull("geometry");
            return;
        }

        json.WriteStartObject("geometry");
        json.WriteString("type", "Point");
        json.WriteStartArray("coordinates");
        json.WriteNumberValue(geographic && Math.Abs(x) > 180 ? Math.Round(Math.IEEERemainder(x, 360), 12) : x);
        json.WriteNumberValue(y);
        json.WriteEndArray();
        json.WriteEndObject();
    }
}
