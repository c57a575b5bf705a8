using System.Globalization;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Analysis.Advising.Candidates;

/// <summary>Fills in the names, such as <c>$column</c>, that a component's variants leave open.</summary>
/// <param name="values">
/// What each name may stand for, in turn. A null leaves the option out, and a list is spliced into a list around it.
/// </param>
internal sealed class Placeholders(ImmutableDictionary<string, IReadOnlyList<JsonNode?>> values)
{
    public Placeholders With(string name, IEnumerable<JsonNode?> choices) => new(values.SetItem(name, [.. choices]));

    /// <summary>The options for every choice of values. A name means the same wherever it stands.</summary>
    public IEnumerable<JsonObject> Fill(string variant)
    {
        var template = (JsonObject)Json(YamlReader.Parse($"{{{variant}}}", _ => null));
        return Names(template)
            .Distinct()
            .Aggregate<string, IEnumerable<JsonObject>>([template], (forms, name) =>
                from form in forms
                from value in values.GetValueOrDefault(name) ?? []
                select (JsonObject)Replaced(form, name, value)!
            );
    }

    private static IEnumerable<string> Names(JsonNode? node) =>
        node switch
        {
            JsonObject map => map.SelectMany(option => Names(option.Value)),
            JsonArray list => list.SelectMany(Names),
            _ => node?.ToString() is ['$', >= 'a' and <= 'z', ..] name ? [name] : [],
        };

    private static JsonNode? Replaced(JsonNode? node, string name, JsonNode? value) =>
        node switch
        {
            JsonObject map => new JsonObject(
                map.Select(option => KeyValuePair.Create(option.Key, Replaced(option.Value, name, value)))
                    .Where(option => option.Value is not null)
            ),
            JsonArray list => new JsonArray([
                .. list.SelectMany(item => Spliced(item, name, value)).DistinctBy(item => item?.ToJsonString()),
            ]),
            _ => (node?.ToString() == name ? value : node)?.DeepClone(),
        };

    private static IEnumerable<JsonNode?> Spliced(JsonNode? item, string name, JsonNode? value) =>
        item is JsonValue && item.ToString() == name && value is JsonArray several
            ? several.Select(each => each?.DeepClone())
            : [Replaced(item, name, value)];

    private static JsonNode Json(Node node) =>
        node switch
        {
            MapNode map => new JsonObject(
                map.Entries.Select(entry => KeyValuePair.Create<string, JsonNode?>(entry.Key, Json(entry.Value)))
            ),
            ListNode list => new JsonArray([.. list.Items.Select(Json)]),
            ScalarNode { IsQuoted: false, Text: "true" or "false" } flag => flag.Text == "true",
            ScalarNode { IsQuoted: false, Text: [>= '0' and <= '9', ..] } number
                when double.TryParse(number.Text, CultureInfo.InvariantCulture, out var value) => value,
            _ => ((ScalarNode)node).Text,
        };
}
