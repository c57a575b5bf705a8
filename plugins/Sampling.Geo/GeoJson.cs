using System.Globalization;
using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace Sampling.Geo;

/// <summary>
/// A GeoJSON feature collection, or one feature to a line. Points give coordinates, and polygons give centroids and
/// areas.
/// </summary>
[Component("geojson", Aliases = ["json", "geojsonl", "geojsons", "geojsonseq", "ndjson", "jsonl"])]
public sealed class GeoJson(GeoJson.Options options) : IFileFormat, IWritableFormat
{
    private static readonly JsonSerializerOptions Shapes = new() { Converters = { new GeoJsonConverterFactory() } };

    /// <param name="Geographic">
    /// Whether the coordinates are degrees. By default they are, unless the file names a projection or they are out of
    /// range.
    /// </param>
    /// <param name="Crs">
    /// For writing: the reference system, such as <c>EPSG:28992</c>, of coordinates that are not in WGS 84. They are
    /// transformed to it if the frame has another. By default the frame's.
    /// </param>
    /// <param name="Encoding">For reading: the encoding of a file that is not UTF-8, such as <c>windows-1252</c>.</param>
    /// <param name="ExactCells">For writing: whether codes such as 12E3 and numbers of over 15 digits stay text.</param>
    public sealed record Options(
        bool? Geographic = null,
        string? Crs = null,
        string? Encoding = null,
        [Formerly("false")] bool ExactCells = true
    ) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
            TextEncodings.Validate(Encoding);
    }

    public ITable Open(string path, IDiagnostics diagnostics) =>
        RecordReader.Reading(() =>
        {
            var file = new GeoJsonFile(path, options.Encoding);
            var names = new OrderedDictionary<string, int>();
            var dimension = Dimension.False;
            var extent = new Envelope();
            var hasIds = false;
            var isCollection = file.IsSequence;
            var namesSystem = false;
            var system = (string?)null;
            foreach (var (member, value) in file.Members())
            {
                if (member == "features")
                {
                    Properties(value).ForEach(property => names.TryAdd(property.Name, names.Count));
                    hasIds |= value.TryGetProperty("id", out _);
                    if (Shape(value) is { } shape)
                    {
                        dimension = shape.Dimension > dimension ? shape.Dimension : dimension;
                        extent.ExpandToInclude(shape.EnvelopeInternal);
                    }
                }
                else if (member == "crs")
                {
                    namesSystem = true;
                    system =
                        value.ValueKind == JsonValueKind.Null
                            ? null
                            : value.GetProperty("properties").GetProperty("name").GetString();
                }

                isCollection |= member == "type" && value.ValueEquals("FeatureCollection");
            }

            if (!isCollection)
            {
                throw new InputException(
                    "this is neither a GeoJSON FeatureCollection nor a sequence of features. Other JSON, such as TopoJSON or Esri's, is not read."
                );
            }

            var inRange = extent.IsNull || new Envelope(-360, 360, -90, 90).Covers(extent);
            if (options.Geographic is null && !namesSystem && !inRange)
            {
                diagnostics.Warn(
                    $"the coordinates of {Path.GetFileName(path)} are not degrees, as GeoJSON's should be, so "
                        + "distances are taken as on a flat map."
                );
            }

            var idColumn = hasIds && names.TryAdd("id", names.Count) ? names["id"] : -1;
            List<string> attributes = [.. names.Keys.Select(name => name.Trim())];
            var stated = GeodeticSystem.OfFile(null, system);
            return new FeatureTable(
                new(attributes, () => Features(file, names, idColumn), dimension)
                {
                    IsDegrees = inRange && (!namesSystem || IsDegrees(system)),
                    SaidGeographic = options.Geographic,
                    Code = system,
                    System = stated?.IsGeographic == true && !inRange ? null : stated,
                }
            );
        });

    public void Check(Coordinates? coordinates, IDiagnostics diagnostics) =>
        GeoJsonWriter.Check(coordinates, options.Crs, diagnostics);

    public void Write(Stream stream, OutputTable table) =>
        GeoJsonWriter.Write(stream, options.ExactCells ? table.KeepingCodes() : table, options.Crs);

    // EPSG's codes from 4000 to 4999 are mostly geographic, and projected coordinates in that block are out of the
    // range of degrees.
    private static bool IsDegrees(string? system) =>
        system is not null
        && (
            system.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase)
            || (
                int.TryParse(system.Split(':', '/')[^1], CultureInfo.InvariantCulture, out var code)
                && code is (>= 4000 and < 5000) or 6318 or 6668 or 7844
            )
        );

    private static List<JsonProperty> Properties(JsonElement feature) =>
        feature.TryGetProperty("properties", out var properties) && properties.ValueKind == JsonValueKind.Object
            ? [.. properties.EnumerateObject()]
            : [];

    private static Geometry? Shape(JsonElement feature) =>
        feature.TryGetProperty("geometry", out var geometry) ? geometry.Deserialize<Geometry>(Shapes) : null;

    private static string? Text(JsonElement value) =>
        value.ValueKind is JsonValueKind.String or JsonValueKind.Null ? value.GetString() : value.GetRawText();

    private static IEnumerable<Feature> Features(GeoJsonFile file, OrderedDictionary<string, int> names, int idColumn)
    {
        foreach (var (_, feature) in file.Members().Where(member => member.Name == "features"))
        {
            var values = new object?[names.Count];
            Properties(feature).ForEach(property => values[names[property.Name]] = Text(property.Value));
            if (idColumn >= 0 && feature.TryGetProperty("id", out var id))
            {
                values[idColumn] = Text(id);
            }

            yield return new(values, Shape(feature));
        }
    }
}
