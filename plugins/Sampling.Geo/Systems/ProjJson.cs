using System.Globalization;
using System.Text.Json.Nodes;

namespace Sampling.Geo;

/// <summary>Reads PROJJSON, which is the second version of well-known text in another syntax.</summary>
internal static class ProjJson
{
    public static WktNode Read(string text) => System(JsonNode.Parse(text)!);

    private static WktNode System(JsonNode json)
    {
        if ((json["source_crs"] ?? json["components"]?[0]) is { } horizontal)
        {
            return System(horizontal);
        }

        WktNode?[] children =
        [
            json["base_crs"] is { } geographic ? System(geographic) : null,
            (json["datum"] ?? json["datum_ensemble"]) is { } datum
                ? Node("DATUM", [datum["name"]], Figure(datum["ellipsoid"]))
                : null,
            json["datum"]?["prime_meridian"] is { } meridian
                ? Measure("PRIMEM", meridian["name"], meridian["longitude"])
                : null,
            json["conversion"] is { } conversion ? Conversion(conversion) : null,
            json["id"] is { } id ? Node("ID", [id["authority"], id["code"]]) : null,
            .. (json["coordinate_system"]?["axis"]?.AsArray() ?? []).Select(axis =>
                Node("AXIS", [axis!["name"], axis["direction"]], Unit(axis["unit"]))
            ),
        ];
        var keyword = (string?)json["type"] switch
        {
            "ProjectedCRS" => "PROJCRS",
            "GeographicCRS" or null => "GEOGCRS",
            _ => "ENGCRS",
        };
        return Node(keyword, [json["name"]], children);
    }

    private static WktNode? Figure(JsonNode? json)
    {
        if ((json?["semi_major_axis"] ?? json?["radius"]) is not JsonValue major)
        {
            return null;
        }

        var flattening = json!["inverse_flattening"]
            ?? Ellipsoid.OfAxes((double)major, (double)(json["semi_minor_axis"] ?? major)).InverseFlattening;
        return Node("ELLIPSOID", [json["name"], major, flattening]);
    }

    private static WktNode Conversion(JsonNode json) =>
        Node(
            "CONVERSION",
            [json["name"]],
            [
                Node("METHOD", [json["method"]?["name"]]),
                .. (json["parameters"]?.AsArray() ?? []).Select(parameter =>
                    Measure("PARAMETER", parameter!["name"], parameter)
                ),
            ]
        );

    private static WktNode Measure(string keyword, JsonNode? name, JsonNode? amount) =>
        amount is JsonObject
            ? Node(keyword, [name, amount["value"]], Unit(amount["unit"]))
            : Node(keyword, [name, amount]);

    private static WktNode? Unit(JsonNode? json) =>
        json switch
        {
            null => null,
            JsonObject => Node("UNIT", [json["name"], json["conversion_factor"]]),
            _ => new(
                "UNIT",
                ["", ((string?)json == "degree" ? Math.PI / 180 : 1).ToString(CultureInfo.InvariantCulture)],
                []
            ),
        };

    private static WktNode Node(string keyword, JsonNode?[] values, params WktNode?[] children) =>
        new(keyword, [.. values.Select(value => value?.ToString() ?? "")], [.. children.OfType<WktNode>()]);
}
