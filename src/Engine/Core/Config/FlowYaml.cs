using System.Text.Json;
using System.Text.Json.Nodes;

namespace Sampling.Engine.Core.Config;

/// <summary>Writes a value as YAML on one line, as people write components in a config.</summary>
internal static class FlowYaml
{
    /// <param name="node">The value.</param>
    /// <param name="number">How to write a number; by default in full.</param>
    public static string Of(JsonNode? node, Func<double, string>? number = null) =>
        node switch
        {
            JsonObject map =>
                $"{{{string.Join(", ", map.Select(pair => $"{Text(pair.Key)}: {Of(pair.Value, number)}"))}}}",
            JsonArray list => $"[{string.Join(", ", list.Select(item => Of(item, number)))}]",
            JsonValue value when value.GetValueKind() == JsonValueKind.String => Text(value.GetValue<string>()),
            JsonValue value when number is not null && value.TryGetValue<double>(out var real) => number(real),
            _ => node?.ToJsonString() ?? "null",
        };

    /// <summary>The value with its numbers rounded for reading.</summary>
    public static string Rounded(JsonNode? node) =>
        Of(node, value => Rounding.Significant(value).Replace(",", "", StringComparison.Ordinal));

    private static string Text(string text) =>
        text.Length > 0
        && char.IsLetter(text[0])
        && text.All(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or '/')
        && !text.Equals("null", StringComparison.OrdinalIgnoreCase)
            ? text
            : JsonValue.Create(text).ToJsonString();
}
