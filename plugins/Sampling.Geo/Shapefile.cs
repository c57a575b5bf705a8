using System.Text;
using System.Text.RegularExpressions;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;

namespace Sampling.Geo;

/// <summary>
/// An Esri shapefile, with its <c>.dbf</c> and any <c>.prj</c> and <c>.cpg</c> beside it, or all of them in a
/// zip archive. Points give coordinates, and polygons give centroids and areas.
/// </summary>
[Component("shp", Aliases = ["shapefile", "zip", "shz"])]
public sealed partial class Shapefile(Shapefile.Options options) : IFileFormat
{
    static Shapefile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <param name="Geographic">Whether the coordinates are degrees. By default the <c>.prj</c> file tells.</param>
    /// <param name="Encoding">
    /// The encoding of the attributes, such as <c>windows-1251</c>. <c>auto</c> goes by the <c>.cpg</c> file, the text
    /// and the table's language byte; <c>cpg</c> mostly takes a table without that file for UTF-8.
    /// </param>
    /// <param name="Layer">The shapefile to read, if an archive has several.</param>
    public sealed record Options(
        bool? Geographic = null,
        [Formerly(DbfEncoding.CodePageFileOnly)] string Encoding = DbfEncoding.Detect,
        string? Layer = null
    ) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
            Encoding is DbfEncoding.Detect or DbfEncoding.CodePageFileOnly ? [] : TextEncodings.Validate(Encoding);
    }

    public ITable Open(string path, IDiagnostics diagnostics) =>
        RecordReader.Reading(() =>
        {
            var parts = new ShapefileParts(path, options.Layer);
            RefuseMultiPatch(parts);
            var definition = parts.Text("prj");
            var encoding = DbfEncoding.Of(parts, options.Encoding, Path.GetFileName(path), diagnostics);
            ShapefileReader Reader() =>
                NetTopologySuite.IO.Esri.Shapefile.OpenRead(
                    parts.Open("shp"),
                    parts.Open("dbf"),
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
            var dimension = reader.ShapeType switch
            {
                ShapeType.Polygon or ShapeType.PolygonM or ShapeType.PolygonZM => Dimension.Surface,
                ShapeType.PolyLine or ShapeType.PolyLineM or ShapeType.PolyLineZM => Dimension.Curve,
                _ => Dimension.Point,
            };
            return new FeatureTable(
                new([.. reader.Fields.Select(field => field.Name)], Features, dimension)
                {
                    IsDegrees = FeatureFile.LooksGeographic(definition),
                    SaidGeographic = options.Geographic,
                    Code = Authority().Match(definition ?? "") is { Success: true } code
                        ? $"EPSG:{code.Groups[1]}"
                        : null,
                    System = GeodeticSystem.OfFile(null, definition),
                    Companions = parts.Companions,
                }
            );
        });

    private static void RefuseMultiPatch(ShapefileParts parts)
    {
        const int TypeAt = 32;
        const int MultiPatch = 31;
        using var shapes = parts.Open("shp");
        var header = new byte[TypeAt + 1];
        shapes.ReadExactly(header);
        if (header[TypeAt] == MultiPatch)
        {
            throw new InputException(
                "the shapes are of the type MultiPatch, which is not read. Export them as polygons."
            );
        }
    }

    [GeneratedRegex("""AUTHORITY\["EPSG","(\d+)"\]\]\s*$""")]
    private static partial Regex Authority();
}
