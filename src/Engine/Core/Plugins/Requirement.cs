using NuGet.Versioning;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Plugins;

/// <summary>One entry of a config's <c>requires</c>.</summary>
/// <param name="Name">The plugin's name.</param>
/// <param name="Versions">A least version, or a range as NuGet writes it.</param>
internal sealed record Requirement(string Name, string Versions)
{
    /// <summary>The section with each unquoted range, which YAML reads as a list, turned back into text.</summary>
    public static Node RangesAsText(Node section)
    {
        static Node AsText(Node value) =>
            value is ListNode list && list.Items.TrueForAll(item => item is ScalarNode)
                ? new ScalarNode(
                    $"[{string.Join(',', list.Items.Select(item => ((ScalarNode)item).Text))}]",
                    list.Place,
                    IsQuoted: true
                )
                : value;

        return section is MapNode map
            ? map with
            {
                Entries = map.Entries.ConvertAll(entry => entry with { Value = AsText(entry.Value) }),
            }
            : section;
    }

    /// <summary>Why the installed plugins do not meet it, or null.</summary>
    /// <param name="plugins">The installed plugins.</param>
    /// <param name="countsLabels">False for a run of the first release, which did not see pre-release labels.</param>
    /// <exception cref="PluginException">The plugin is installed, but faulty.</exception>
    public string? Unmet(IEnumerable<Plugin> plugins, bool countsLabels)
    {
        if (!VersionRange.TryParse(Versions, allowFloating: false, out var range))
        {
            return $"'{Versions}' is not a version such as \"1.2\", or a range such as \"[1.2,2.0)\" or \"[1.2.0]\".";
        }

        var installed = plugins.FirstOrDefault(plugin => plugin.Name.Equals(Name, StringComparison.OrdinalIgnoreCase));
        if (installed is null)
        {
            return $"the config requires the plugin '{Name}' {Versions}, which is not installed. "
                + "Install it with `sampling plugin add`.";
        }

        if (installed.Fault is not null)
        {
            throw installed.Fault;
        }

        var version = countsLabels ? installed.Version! : installed.Version!.Split('-')[0];
        if (NuGetVersion.TryParse(version, out var parsed) && range.Satisfies(parsed))
        {
            return null;
        }

        var wanted = Versions.TrimStart() is ['[' or '(', ..] ? Versions : $"{Versions} or later";
        return $"the config requires the plugin '{Name}' {wanted}, but {installed.Version} is installed.";
    }
}
