using System.Text.Json;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Analysis.Advising.Candidates;

/// <summary>A component with its options settled.</summary>
/// <param name="Name">Its id, with any options in brackets.</param>
/// <param name="Component">The component.</param>
/// <param name="Written">How a config asks for it.</param>
internal sealed record Offer<T>(string Name, Configured<T> Component, JsonNode Written)
{
    /// <summary>Whether an option names the column.</summary>
    public bool Uses(string column) =>
        Component.Columns.Any(use => use.Name.Equals(column, StringComparison.OrdinalIgnoreCase));
}

/// <summary>Why a design or a strategy is not ranked.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Reason">The reason.</param>
/// <param name="IsFault">Whether a plugin failed, as opposed to not applying.</param>
internal sealed record Refusal(string Name, string Reason, bool IsFault = false);

/// <summary>Names a component by its options, as in <c>lpm2 (pps on area power 0.5)</c>.</summary>
internal static class OfferName
{
    public static string Of(string id, JsonObject options) =>
        options.Count == 0
            ? id
            : $"{id} ({string.Join(", ", options.Select(option => Words(option.Key, option.Value)))})";

    private static string Words(string key, JsonNode? value) =>
        value is JsonObject part && part["type"] is { } type ? Part(type.ToString(), part) : $"{key} {Plain(value)}";

    // A part's first option is what it works on. One that is only switched on goes without saying.
    private static string Part(string type, JsonObject part)
    {
        var options = part.Where(option => option.Key != "type" && option.Value?.GetValueKind() != JsonValueKind.True);
        var words = options.Select(
            (option, index) =>
                index == 0 && option.Value is not JsonObject && option.Value?.GetValueKind() != JsonValueKind.Number
                    ? $"on {Plain(option.Value)}"
                    : Words(option.Key, option.Value)
        );
        return string.Join(' ', words.Prepend(type));
    }

    private static string Plain(JsonNode? value) =>
        value switch
        {
            JsonArray list => string.Join(
                " + ",
                list.Select(item => item is JsonObject map ? Plain(map.First().Value) : Plain(item))
            ),
            JsonObject map => string.Join(
                ' ',
                map.Select((option, index) => index == 0 ? Plain(option.Value) : Words(option.Key, option.Value))
            ),
            JsonValue when value.GetValueKind() == JsonValueKind.String => value.ToString(),
            _ => FlowYaml.Of(value),
        };
}
