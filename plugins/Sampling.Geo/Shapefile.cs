using System.Text;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;

namespace Sampling.Geo;

/// <summary>
/// An Esri shapefile, with its <c>.dbf</c> and any <c>.prj</c> and <c>.cpg</c> beside it. Points give coordinates, and
/// polygons give centroids and areas.
/// </summary>
[Component("shp", Aliases = ["shapefile"])]
public sealed partial class Shapefile(Shapefile.Options options) : IFileFormat
{
    static Shapefile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="Geographic">Whether the coordinates are degrees. By default the <c>.prj</c> file tells.</param>
    public sealed record Options(bool? Geographic = null);

    public ITable Open(string path, IDiagnostics diagnostics) =>
        RecordReader.Reading(() =>
        {
            var table = Companion(path, "dbf")
                ?? throw new InputException(
                    $"a shapefile keeps its attributes in {Path.GetFileNameWithoutExtension(path)}.dbf, "
                        + "which is not beside it."
                );
            string? projection = Companion(path, "prj"),
                codePage = Companion(path, "cpg");
            var definition = projection is null ? null : File.ReadAllText(projection);
            var encoding = codePage is null ? null : EncodingOf(File.ReadAllText(codePage).Trim());
            ShapefileReader Reader() =>
                NetTopologySuite.IO.Esri.Shapefile.OpenRead(
                    File.OpenRead(path),
                    File.OpenRead(table),
                    new() { Encoding = encoding, GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes }
                );

            IEnumerable<Feature> Features()
            {
                using var features = Reader();
                while (features.Read(out var deleted))
                {
                    if (!deleted)
                    {
                        yield return new([.. features.Fields.Select(field => field.Value)], features.Geometry);
                    }
                }
            }

            using var reader = Reader();
            return new FeatureTable(
                [.. reader.Fields.Select(field => field.Name)],
                Features,
                reader.ShapeType is ShapeType.Polygon or ShapeType.PolygonM or ShapeType.PolygonZM
                    ? Dimension.Surface
                    : Dimension.Point,
                options.Geographic ?? FeatureTable.IsGeographic(definition),
                Authority().Match(definition ?? "") is { Success: true } code ? $"EPSG:{code.Groups[1]}" : null
            )
            {
                Companions = [.. new[] { table, projection, codePage }.OfType<string>()],
            };
        });

    private static string? Companion(string path, string extension) =>
        new[] { extension, extension.ToUpperInvariant() }
            .Select(ending => Path.ChangeExtension(path, ending))
            .FirstOrDefault(File.Exists);

    private static Encoding? EncodingOf(string name) =>
        name switch
        {
            "" => null,
            ['8', '8', '5', '9', .. var part] => Encoding.GetEncoding($"iso-8859-{part.TrimStart('-')}"),
            _ => int.TryParse(name.Split(' ')[^1], System.Globalization.CultureInfo.InvariantCulture, out var page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name.Replace("UTF8", "UTF-8", StringComparison.OrdinalIgnoreCase)),
        };

    [GeneratedRegex("""AUTHORITY\["EPSG","(\d+)"\]\]\s*$""")]
    private static partial Regex Authority();
}
