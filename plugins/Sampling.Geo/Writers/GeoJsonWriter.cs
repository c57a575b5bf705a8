using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace Sampling.Geo;

/// <summary>Writes a table as a collection of points.</summary>
/// <remarks>
/// A system with an EPSG code is kept, and named as the 2008 form of GeoJSON does. Any other is transformed to WGS 84
/// if it can be, since few programs would know it.
/// </remarks>
internal static class GeoJsonWriter
{
    private const string Format = "GeoJSON";

    /// <param name="coordinates">The frame's.</param>
    /// <param name="stated">The system that the format's own option names.</param>
    /// <param name="diagnostics">Where warnings go.</param>
    public static void Check(Coordinates? coordinates, string? stated, IDiagnostics diagnostics)
    {
        var own = Sites.Require(coordinates, Format);
        var system = Sites.SystemOf(own);
        if (stated is not null || system?.Code is not null)
        {
            return;
        }

        if (system is null && own.ReferenceSystem is null)
        {
            Sites.WarnOfNoSystem(diagnostics, Format);
        }
        else if (system?.Obstacle is { } obstacle)
        {
            diagnostics.Warn(
                $"{system.Name} has no code, and cannot be transformed to WGS 84: {obstacle}. The {Format} file keeps "
                    + "it as well-known text, which GDAL and QGIS read and most programs do not. `gpkg` is safer."
            );
        }
    }

    public static void Write(Stream stream, OutputTable table, string? stated)
    {
        var sites = new Sites(table, Format);
        var layout = LayoutOf(sites, table.Coordinates!, stated);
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
        if (!layout.IsWgs84)
        {
            WriteSystem(json, layout.System);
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
            WritePoint(json, layout.Place(row));
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }

    private static Layout LayoutOf(Sites sites, Coordinates coordinates, string? stated)
    {
        Layout Kept(string? name) => new(row => sites[row], name);

        if (sites.System is not { } system)
        {
            return Kept(stated ?? coordinates.ReferenceSystem);
        }

        if (system.IsWgs84)
        {
            return Kept(null) with { IsWgs84 = true };
        }

        if (stated is not null)
        {
            var target = GeodeticSystem.OfFile(stated, null)!;
            var isOther = system.Obstacle is null && target.Obstacle is null && !system.IsSameAs(target);
            return isOther ? new(row => target.FromWgs84(sites.InWgs84(row)), stated, target.IsWgs84) : Kept(stated);
        }

        var isEpsg = system.Code?.StartsWith("EPSG:", StringComparison.Ordinal) == true;
        return isEpsg || system.Obstacle is not null
            ? Kept(system.Code ?? coordinates.ReferenceSystem ?? system.WellKnownText ?? system.Name)
            : new(sites.InWgs84, null, IsWgs84: true);
    }

    // Null stands for a system that is not known.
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
        if (column.IsNumeric && Sites.Number(text) is var number && double.IsFinite(number))
        {
            json.WriteNumber(column.Name, number);
        }
        else
        {
            json.WriteString(column.Name, text == "" ? null : text);
        }
    }

    private static void WritePoint(Utf8JsonWriter json, Position place)
    {
        if (!place.IsKnown)
        {
            json.WriteNull("geometry");
            return;
        }

        json.WriteStartObject("geometry");
        json.WriteString("type", "Point");
        json.WriteStartArray("coordinates");
        json.WriteNumberValue(place.X);
        json.WriteNumberValue(place.Y);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private sealed record Layout(Func<int, Position> Place, string? System, bool IsWgs84 = false);
}
