using System.Text.Json.Nodes;

namespace Sampling.Engine.Core.Config;

/// <summary>Says in words how a resolved config differs from a recorded one.</summary>
internal static class JsonChanges
{
    /// <summary>
    /// The changes. A key that the record lacks counts, so bind an older record first to fill in newer defaults.
    /// </summary>
    public static IEnumerable<string> Between(string path, JsonNode? then, JsonNode? now)
    {
        if (then is JsonObject before && now is JsonObject after)
        {
            var keys =
                Show(before["type"]) != Show(after["type"])
                    ? ["type"]
                    : before.Concat(after).Select(pair => pair.Key).Distinct();
            return keys.SelectMany(key => Between($"{path}.{key}", before[key], after[key]));
        }

        return Show(then) == Show(now) ? [] : [$"`{path}` was {Show(then)} and is now {Show(now)}"];
    }

    private static string Show(JsonNode? json) =>
        json is JsonValue value && value.TryGetValue<string>(out var text)
            ? $"'{text}'"
            : json?.ToJsonString() ?? "not given";
}
