using Sampling.Engine;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Host;

/// <summary>A plugin that has just been installed.</summary>
/// <param name="Plugin">The plugin, of which only the metadata is read.</param>
/// <param name="Replaced">The version that it took the place of, if any.</param>
internal sealed record Installation(Plugin Plugin, string? Replaced)
{
    public string Summary =>
        Replaced is null
            ? $"Installed {Plugin.Name} {Plugin.Version} in {Plugin.Folder}."
            : $"Replaced {Plugin.Name} {Replaced} with {Plugin.Version} in {Plugin.Folder}.";

    /// <summary>A warning for each of its ids and aliases that another plugin has too.</summary>
    public IEnumerable<string> Clashes(ComponentRegistry installed)
    {
        var others = installed.Plugins.Where(other =>
            !other.Name.Equals(Plugin.Name, StringComparison.OrdinalIgnoreCase)
        );
        return from declared in Plugin.Declared
            from name in declared.Names
            from other in others
            where other.Declared.Any(theirs => theirs.IsNamed(name))
            from namesake in other.Components
            where namesake.IsNamed(name) && declared.MayBe(namesake.Contract.Contract)
            select Clash(namesake, name);
    }

    private string Clash(ComponentInfo namesake, string name)
    {
        var ours = $"'{Plugin.Name}/{name}'";
        var theirs = $"'{namesake.Plugin}/{name}'";
        var effect = namesake.Yields(name)
            ? $"A config that names it now gets {ours}, unless it writes {theirs}."
            : $"A config that names it must now write {ours} or {theirs}.";
        return $"the plugin '{namesake.Plugin}' also has the {namesake.Contract.Words} '{name}'. {effect}";
    }
}
