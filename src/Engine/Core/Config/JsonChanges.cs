using System.Text.Json.Nodes;

namespace Sampling.Engine.Core.Config;

/// <summary>A value of a resolved config that differs from a recorded one.</summary>
/// <param name="Path">Its keys, joined by dots.</param>
/// <param name="Then">The recorded value, as messages show it.</param>
/// <param name="Now">The present value, as messages show it.</param>
internal sealed record JsonChange(string Path, string Then, string Now)
{
    private const int LongestShown = 280;

    /// <summary>The change in words, without values that are too long to read.</summary>
    public string Brief => Then.Length + Now.Length > LongestShown ? $"`{Path}` differs" : ToString();

    /// <summary>Whether the value is that of a key, or lies under it.</summary>
    public bool IsWithin(string key) => Path == key || Path.StartsWith(key + ".", StringComparison.Ordinal);

    public override string ToString() => $"`{Path}` was {Then} and is now {Now}";
}

/// <summary>Finds how a resolved config differs from a recorded one.</summary>
internal static class JsonChanges
{
    /// <summary>
    /// The changes. A key that the record lacks counts, so bind an older record first to fill in newer defaults.
    /// </summary>
    public static IEnumerable<JsonChange> Between(string path, JsonNode? then, JsonNode? now)
    {
        if (then is JsonObject before && now is JsonObject after)
        {
            var isOtherComponent = Show(before["type"]) != Show(after["type"]);
            var keys = isOtherComponent ? ["type"] : before.Concat(after).Select(pair => pair.Key).Distinct();
            return keys.SelectMany(key => Between($"{path}.{key}", before[key], after[key]));
        }

        if (
            then is JsonArray earlier
            && now is JsonArray later
            && earlier.Count == later.Count
            && earlier.All(item => item is JsonObject)
        )
        {
            return earlier.SelectMany((item, index) => Between($"{path}.{index}", item, later[index]));
        }

        return Show(then) == Show(now) ? [] : [new(path, Show(then), Show(now))];
    }

    private static string Show(JsonNode? json) =>
        json is JsonValue value && value.TryGetValue<string>(out var text)
            ? $"'{text}'"
            : json?.ToJsonString() ?? "not given";
}
