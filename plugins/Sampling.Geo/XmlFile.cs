using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>What GPX and KML share: XML, with places in WGS 84.</summary>
internal static class XmlFile
{
    /// <summary>Reads a file's root. A document type is refused, so that no entity can name another file.</summary>
    public static XElement Read(string path, string root, string format)
    {
        using var file = File.OpenRead(path);
        using var reader = XmlReader.Create(file, new() { DtdProcessing = DtdProcessing.Prohibit });
        var element = XElement.Load(reader);
        return element.Name.LocalName == root ? element : throw new InputException($"this is not a {format} file.");
    }

    /// <summary>The elements of a name within another, at any depth, in whatever version's namespace.</summary>
    public static IEnumerable<XElement> All(this XElement element, string name) =>
        element.Descendants().Where(inner => inner.Name.LocalName == name);

    /// <summary>The text of a child, or null.</summary>
    public static string? Child(this XElement element, string name) =>
        element.Elements().FirstOrDefault(inner => inner.Name.LocalName == name)?.Value;

    public static double Number(string? text) =>
        double.Parse(text ?? "", NumberStyles.Float, CultureInfo.InvariantCulture);

    /// <summary>The table of features that each have their own attributes.</summary>
    public static ITable Table(List<(List<(string Name, string? Value)> Attributes, Geometry? Shape)> features)
    {
        List<string> names =
        [
            .. features
                .SelectMany(feature => feature.Attributes)
                .Select(attribute => attribute.Name)
                .Prepend("name")
                .Distinct(),
        ];
        var rows = features.ConvertAll(feature => new Feature(
            [.. names.Select(name => feature.Attributes.FindLast(attribute => attribute.Name == name).Value)],
            feature.Shape
        ));
        var dimension = rows.Max(row => row.Shape?.Dimension) ?? Dimension.False;
        return new FeatureTable(new(names, () => rows, dimension) { IsDegrees = true, System = GeodeticSystem.Wgs84 });
    }

    public static void Write(Stream stream, XElement root)
    {
        using var writer = XmlWriter.Create(
            stream,
            new()
            {
                Indent = true,
                NewLineChars = "\n",
                Encoding = new UTF8Encoding(false),
            }
        );
        root.Save(writer);
    }

    /// <summary>A text with a space for each character that XML cannot hold.</summary>
    public static string Legal(string text) =>
        string.Concat(
            text.EnumerateRunes()
                .Select(letter => letter.IsBmp && !XmlConvert.IsXmlChar((char)letter.Value) ? " " : letter.ToString())
        );

    // Never with an exponent, which neither format allows.
    public static string Degrees(double value) => value.ToString("0.#########", CultureInfo.InvariantCulture);
}
