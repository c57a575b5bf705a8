using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sampling.Engine.Core.Config;

/// <summary>A value of a config, with the place where it was written.</summary>
internal abstract record Node(string? Place)
{
    public bool IsNull => this is ScalarNode { IsQuoted: false, Text: "" or "~" or "null" or "Null" or "NULL" };

    /// <summary>The value as JSON, in which a plain number is a number and any other scalar is text.</summary>
    public JsonNode? ToJson() =>
        this switch
        {
            { IsNull: true } => null,
            MapNode map => new JsonObject(
                map.Entries.Select(entry => KeyValuePair.Create(entry.Key, entry.Value.ToJson()))
            ),
            ListNode list => new JsonArray([.. list.Items.Select(item => item.ToJson())]),
            ScalarNode { IsQuoted: false } plain
                when Cells.TryNumber(plain.Text, out var number) && double.IsFinite(number) => number,
            _ => ((ScalarNode)this).Text,
        };

    public static Node From(JsonNode? json, string? place) =>
        json switch
        {
            JsonObject map => new MapNode(
                [.. map.Select(pair => new Entry(pair.Key, place, From(pair.Value, place)))],
                place
            ),
            JsonArray list => new ListNode([.. list.Select(item => From(item, place))], place),
            null => new ScalarNode("", place),
            _ => json.GetValueKind() == JsonValueKind.String
                ? new ScalarNode(json.GetValue<string>(), place, IsQuoted: true)
                : new ScalarNode(json.ToJsonString(), place),
        };
}

internal sealed record ScalarNode(string Text, string? Place, bool IsQuoted = false) : Node(Place);

internal sealed record ListNode(List<Node> Items, string? Place) : Node(Place);

internal sealed record MapNode(List<Entry> Entries, string? Place) : Node(Place)
{
    public Entry? Find(string key) => Entries.Find(entry => entry.Key == key);

    public MapNode Without(string key) => this with { Entries = Entries.FindAll(entry => entry.Key != key) };
}

internal sealed record Entry(string Key, string? Place, Node Value);
