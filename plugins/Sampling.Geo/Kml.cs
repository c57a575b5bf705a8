using System.Xml.Linq;
using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>The placemarks of a KML file, as Google Earth draws them. Sites are named by their ids.</summary>
[Component("kml")]
public sealed class Kml : IFileFormat, IWritableFormat
{
    private const string Format = "KML";
    private static readonly XNamespace Main = "http://www.opengis.net/kml/2.2";

    public ITable Open(string path, IDiagnostics diagnostics) =>
        RecordReader.Reading(() =>
            XmlFile.Table([.. XmlFile.Read(path, "kml", Format).All("Placemark").Select(ReadPlacemark)])
        );

    public void Check(Coordinates? coordinates, IDiagnostics diagnostics) => Sites.RequireWgs84(coordinates, Format);

    public void Write(Stream stream, OutputTable table)
    {
        Sites.RequireWgs84(table.Coordinates, Format);
        var sites = new Sites(table, Format);
        var placemarks = Enumerable.Range(0, table.Rows).Select(row => Placemark(table, sites, row));
        XmlFile.Write(
            stream,
            new(Main + "kml", new XElement(Main + "Document", new XElement(Main + "name", table.Name), placemarks))
        );
    }

    private static (List<(string, string?)>, Geometry?) ReadPlacemark(XElement placemark)
    {
        static string Name(XElement data) => (string?)data.Attribute("name") ?? "";
        List<(string, string?)> attributes =
        [
            ("name", placemark.Child("name")),
            .. placemark.All("Data").Select(data => (Name(data), data.Child("value"))),
            .. placemark.All("SimpleData").Select(data => (Name(data), data.Value)),
        ];
        List<Geometry> parts =
        [
            .. placemark.All("Point").SelectMany(Places).Select(place => new Point(place)),
            .. placemark.All("LineString").Select(line => new LineString(Places(line))),
            .. placemark
                .All("Polygon")
                .Select(polygon => new Polygon(
                    Rings(polygon, "outerBoundaryIs").Single(),
                    [.. Rings(polygon, "innerBoundaryIs")]
                )),
        ];
        return (attributes, parts.Count == 0 ? null : GeometryFactory.Default.BuildGeometry(parts));
    }

    private static IEnumerable<LinearRing> Rings(XElement polygon, string side) =>
        polygon
            .All(side)
            .SelectMany(boundary => boundary.All("LinearRing"))
            .Select(Places)
            .Select(places => new LinearRing(places[0].Equals2D(places[^1]) ? places : [.. places, places[0]]));

    private static Coordinate[] Places(XElement shape) =>
        [
            .. (shape.Child("coordinates") ?? "")
                .Replace(", ", ",", StringComparison.Ordinal)
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Select(place => place.Split(','))
                .Select(axes => new Coordinate(XmlFile.Number(axes[0]), XmlFile.Number(axes[1]))),
        ];

    // There is no description, which a viewer would take for HTML.
    private static XElement Placemark(OutputTable table, Sites sites, int row)
    {
        var data = table.Columns.Select(column => new XElement(
            Main + "Data",
            new XAttribute("name", XmlFile.Legal(column.Name)),
            new XElement(Main + "value", XmlFile.Legal(column[row]))
        ));
        var point = sites.InWgs84(row) is { IsKnown: true } place
            ? new XElement(
                Main + "Point",
                new XElement(Main + "coordinates", $"{XmlFile.Degrees(place.X)},{XmlFile.Degrees(place.Y)}")
            )
            : null;
        return new(
            Main + "Placemark",
            new XElement(Main + "name", XmlFile.Legal(sites.Ids[row])),
            new XElement(Main + "ExtendedData", data),
            point
        );
    }
}
