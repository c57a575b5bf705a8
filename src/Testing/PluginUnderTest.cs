using Sampling.Engine.Core.Plugins;

namespace Sampling.Testing;

/// <summary>A plugin with its cases, among the other plugins that they may use.</summary>
/// <param name="Source">The plugin.</param>
/// <param name="Registry">It and the others.</param>
/// <param name="Folders">Where the others are.</param>
/// <param name="Cases">The entries of its <c>checks.yaml</c>.</param>
internal sealed record PluginUnderTest(
    Plugin Source,
    ComponentRegistry Registry,
    IReadOnlyList<string> Folders,
    IReadOnlyList<CheckCase> Cases
)
{
    /// <exception cref="PluginException">The plugin cannot be loaded, or has no components.</exception>
    /// <exception cref="InputException">Its <c>checks.yaml</c> has mistakes.</exception>
    public static PluginUnderTest Load(string assemblyPath, SamplingOptions others)
    {
        var path = Path.GetFullPath(assemblyPath);
        var registry = new ComponentRegistry(others, path);
        var plugin = registry.Plugins.Single(found => found.AssemblyPath == path);
        if (plugin.Components.Count == 0)
        {
            throw plugin.Fault ?? new(plugin.Name, "has no public components.");
        }

        var folders = others.Folders().Where(Directory.Exists).Select(Path.GetFullPath);
        return new(plugin, registry, [.. folders], CheckCase.Read(plugin, registry));
    }

    /// <summary>A component's cases with their names, or else the one with its default options.</summary>
    /// <exception cref="InputException">It has no case, and requires options.</exception>
    public List<(string Name, CheckCase Case)> CasesOf(ComponentInfo info)
    {
        var own = Cases
            .Index()
            .Where(entry => entry.Item.Subject?.Info == info)
            .Select(entry => (Invariant($"case {entry.Index + 1}, {entry.Item.Subject?.Place}"), entry.Item))
            .ToList();
        return own.Count > 0 ? own : [(CheckCase.DefaultName, CheckCase.Default(info, Registry))];
    }
}
