using System.Xml;
using System.Xml.Linq;
using NetTopologySuite.Geometries;

namespace Sampling.Geo;

/// <summary>The waypoints of a GPX file, as a GPS receiver takes and gives them. Sites are named by their ids.</summary>
[Component("gpx")]
public sealed class Gpx : IFileFormat, IWritableFormat
{
    private const string Format = "GPX";
    private static readonly XNamespace Main = "http://www.topografix.com/GPX/1/1";
    private static readonly XNamespace Ours = "urn:sampling:columns";

    // What a crew needs to see on a receiver's small screen.
    private static readonly string[] Shown = ["stratum", "stage1_stratum", "panel", "site_order", "reserve_order"];

    public ITable Open(string path, IDiagnostics diagnostics) =>
        RecordReader.Reading(() =>
            XmlFile.Table([.. XmlFile.Read(path, "gpx", Format).All("wpt").Select(ReadWaypoint)])
        );

    public void Check(Coordinates? coordinates, IDiagnostics diagnostics) => Sites.RequireWgs84(coordinates, Format);

    public void Write(Stream stream, OutputTable table)
    {
        Sites.RequireWgs84(table.Coordinates, Format);
        var sites = new Sites(table, Format);
        XmlFile.Write(
            stream,
            new(
                Main + "gpx",
                new XAttribute("version", "1.1"),
                new XAttribute("creator", "Sampling"),
                new XAttribute(XNamespace.Xmlns + "sampling", Ours),
                Enumerable.Range(0, table.Rows).Select(row => Waypoint(table, sites, row))
            )
        );
    }

    private static (List<(string, string?)>, Geometry?) ReadWaypoint(XElement waypoint)
    {
        var own = waypoint.Descendants().Where(element => element.Name.Namespace == Ours);
        var place = new Point(
            XmlFile.Number((string?)waypoint.Attribute("lon")),
            XmlFile.Number((string?)waypoint.Attribute("lat"))
        );
        return (
            [
                ("name", waypoint.Child("name")),
                .. own.Select(element => (XmlConvert.DecodeName(element.Name.LocalName), element.Value)),
            ],
            place
        );
    }

    private static XElement Waypoint(OutputTable table, Sites sites, int row)
    {
        if (sites.InWgs84(row) is not { IsKnown: true } place)
        {
            throw new InputException($"site '{sites.Ids[row]}' has no coordinates, which every waypoint needs.");
        }

        var notes = Shown
            .Select(sites.Column)
            .OfType<OutputColumn>()
            .Select(column => $"{column.Name.Replace("stage1_", "").Replace('_', ' ')} {column[row]}");
        var note = XmlFile.Legal(string.Join(", ", notes.Prepend(table.Name)));
        var cells = table
            .Columns.Where(column => column.Name != "")
            .Select(column => new XElement(Ours + XmlConvert.EncodeLocalName(column.Name), XmlFile.Legal(column[row])));
        return new(
            Main + "wpt",
            new XAttribute("lat", XmlFile.Degrees(place.Y)),
            new XAttribute("lon", XmlFile.Degrees(place.X == 180 ? -180 : place.X)),
            new XElement(Main + "name", XmlFile.Legal(sites.Ids[row])),
            new XElement(Main + "cmt", note),
            new XElement(Main + "desc", note),
            new XElement(Main + "type", table.Name),
            new XElement(Main + "extensions", cells)
        );
    }
}
