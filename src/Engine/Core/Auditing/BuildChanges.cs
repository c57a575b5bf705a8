using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine.Core.Auditing;

/// <summary>How the installed program and plugins differ from those of a run.</summary>
internal static class BuildChanges
{
    private const int ShownDigits = 12;

    public static IEnumerable<string> Since(Manifest manifest, ComponentRegistry registry)
    {
        var ofPlugins = manifest.Tasks.SelectMany(record =>
            record.Plugins.SelectMany(used => OfPlugin(used.Key, used.Value, record, registry))
        );
        var ofProgram = manifest
            .Tasks.Select(record => record.Version)
            .Except([Manifest.ProgramVersion])
            .Select(then => $"Sampling was version {then}, and is now {Manifest.ProgramVersion}.");
        return ofPlugins.Distinct().Concat(ofProgram);
    }

    private static IEnumerable<string> OfPlugin(string name, string then, TaskRecord record, ComponentRegistry registry)
    {
        var plugin = registry.Plugins.FirstOrDefault(plugin => plugin.Name == name);
        if (plugin?.Version != then)
        {
            return [$"plugin '{name}' was version {then}, and is now {plugin?.Version ?? "not installed"}."];
        }

        return record
            .PluginHashes.Where(file => file.Key.Split('/')[0] == name && plugin.Hash(file.Key) != file.Value)
            .Select(file => Rebuilt(plugin, file.Key, file.Value));
    }

    private static string Rebuilt(Plugin plugin, string key, string recorded)
    {
        static string Short(string hash) => hash[..Math.Min(hash.Length, ShownDigits)];
        var whose = key == plugin.Name ? "its hash" : $"the hash of its {key[(plugin.Name.Length + 1)..]}";
        var now = plugin.Hash(key) is { } hash ? $"is now {Short(hash)}" : "the file is gone";
        return $"plugin '{plugin.Name}' is another build of version {plugin.Version}: "
            + $"{whose} was {Short(recorded)}, and {now}.";
    }
}
