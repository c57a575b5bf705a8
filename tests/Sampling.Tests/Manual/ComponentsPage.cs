using Sampling.Engine;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Plugins;
using Sampling.Engine.Core.Reference;

namespace Sampling.Tests.Manual;

/// <summary>The component reference, from the registry.</summary>
internal static class ComponentsPage
{
    public static string Of(ComponentRegistry registry)
    {
        var kinds = registry.Components.GroupBy(info => info.Contract).ToList();
        string[] head =
        [
            "# Components",
            "<!-- Generated from the registry. To rewrite it, run the tests with SAMPLING_UPDATE=1. -->",
            "Every bundled component and its options. A config names one as `{type: id, ...options}`, or by its bare id.\n"
                + "`sampling describe ID` prints the same for any installed component. [Design properties](designs.md) compares the designs.",
            Markdown.Table(
                ["Kind", "Ids"],
                kinds.Select(kind =>
                    new[]
                    {
                        $"[{Title(kind.Key)}](#{kind.Key.Name}s)",
                        string.Join(", ", kind.Select(info => $"`{info.Id}`")),
                    }
                )
            ),
        ];
        return string.Join(
                "\n\n",
                head.Concat(kinds.SelectMany(kind => kind.SelectMany(Entry).Prepend($"## {Title(kind.Key)}")))
            ) + "\n";
    }

    private static string Title(ComponentKind kind) => $"{char.ToUpperInvariant(kind.Words[0])}{kind.Words[1..]}s";

    private static IEnumerable<string> Entry(ComponentInfo info)
    {
        yield return $"### `{info.Id}`";
        yield return $"{info.Summary} {XmlDocs.Remarks(info.Type)}".Trim();
        yield return $"Plugin: {info.Plugin}."
            + (
                info.Aliases.Count > 0
                    ? $" Also named {string.Join(", ", info.Aliases.Select(alias => $"`{alias}`"))}."
                    : ""
            )
            + (info.Citation is null ? "" : $" Source: {info.Citation}.");
        if (info.Options is { Options.Count: > 0 } options)
        {
            yield return Markdown.Table(
                ["Option", "Takes", "Default", "Meaning"],
                OptionTable.Of(options).Rows.Select(row => row.Skip(1).Prepend($"`{row[0]}`"))
            );
        }
    }
}
