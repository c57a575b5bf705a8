using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sampling.Tests.Maps;

/// <summary>Makes small layers, and runs studies on them in memory.</summary>
internal static class Landscape
{
    /// <summary>A closed ring or an open line, from x and y in turn.</summary>
    public static JsonArray Places(params double[] numbers) =>
        [.. numbers.Chunk(2).Select(place => new JsonArray(place[0], place[1]))];

    public static JsonArray Ring(params double[] numbers) => Places([.. numbers, numbers[0], numbers[1]]);

    public static JsonArray Box(double west, double south, double east, double north) =>
        Ring(west, south, east, south, east, north, west, north);

    public static JsonObject Polygon(params JsonArray[] rings) => Shape("Polygon", new(rings));

    public static JsonObject Line(params double[] numbers) => Shape("LineString", Places(numbers));

    public static JsonObject Shape(string type, JsonArray coordinates) =>
        new() { ["type"] = type, ["coordinates"] = coordinates };

    /// <summary>Writes GeoJSON whose features have the columns id, zone and density, and gives its path for a config.</summary>
    public static string Layer(
        Scratch scratch,
        string crs,
        params (string Zone, double Density, JsonObject Shape)[] features
    )
    {
        var rows = features.Select(
            (feature, index) =>
                new JsonObject
                {
                    ["type"] = "Feature",
                    ["properties"] = new JsonObject
                    {
                        ["id"] = $"f{index}",
                        ["zone"] = feature.Zone,
                        ["density"] = feature.Density,
                    },
                    ["geometry"] = feature.Shape,
                }
        );
        var layer = new JsonObject { ["type"] = "FeatureCollection", ["features"] = new JsonArray([.. rows]) };
        if (crs is not null)
        {
            layer["crs"] = new JsonObject
            {
                ["type"] = "name",
                ["properties"] = new JsonObject { ["name"] = crs },
            };
        }

        return JsonSerializer.Serialize(scratch.Write("layer.geojson", layer.ToJsonString()));
    }

    /// <summary>Writes a grid of points 400 apart, in two zones, and gives its frame section.</summary>
    public static string Grid(Scratch scratch, int columns = 12, int rows = 10)
    {
        var lines = Enumerable
            .Range(0, columns * rows)
            .Select(unit => (Unit: unit, X: unit % columns, Y: unit / columns))
            .Select(at =>
                FormattableString.Invariant(
                    $"u{at.Unit},{400 * at.X},{400 * at.Y},{(2 * at.X < columns ? "west" : "east")},{1 + at.Y},{(at.Unit == 50 ? 1 : 0)}\n"
                )
            );
        var path = scratch.Write("grid.csv", "id,x,y,zone,size,old\n" + string.Concat(lines));
        return $"frame: {{path: {JsonSerializer.Serialize(path)}, id: id, coordinates: [x, y]}}\n";
    }

    public static List<CsvRow> Rows(string config, long seed = 1, string table = "sample.csv")
    {
        var output = Bundled.Run(config, new() { Seed = seed, Threads = 1 }).Table(table);
        return
        [
            .. Enumerable
                .Range(0, output.Rows)
                .Select(row => new CsvRow(output.Columns.ToDictionary(column => column.Name, column => column[row]))),
        ];
    }

    public static double LeastDistance(IEnumerable<CsvRow> sites)
    {
        var places = sites.Select(site => (X: site.Number("x"), Y: site.Number("y"))).ToList();
        return places
            .SelectMany(
                (first, index) =>
                    places.Take(index).Select(second => double.Hypot(first.X - second.X, first.Y - second.Y))
            )
            .Min();
    }

    public static string Text(double value) => value.ToString(CultureInfo.InvariantCulture);
}
