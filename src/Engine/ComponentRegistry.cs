using System.Collections.Concurrent;
using System.Diagnostics;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine;

/// <summary>The installed plugins and their components. Thread-safe.</summary>
public sealed class ComponentRegistry
{
    private readonly ConcurrentQueue<string> _warnings = new();

    /// <summary>Finds the plugins. None is loaded until one of its components is asked for.</summary>
    /// <exception cref="InputException">A folder that the options name does not exist.</exception>
    public ComponentRegistry(SamplingOptions options)
        : this(options, null) { }

    /// <param name="options">Where the plugins are.</param>
    /// <param name="preferred">A further plugin's assembly, which takes the place of any of its name.</param>
    internal ComponentRegistry(SamplingOptions options, string? preferred)
    {
        Builder = new(this);
        var paths = AssembliesByName(options);
        if (preferred is not null)
        {
            paths[Path.GetFileNameWithoutExtension(preferred)] = preferred;
        }

        var plugins = new List<Plugin>();
        foreach (var components in options.Components.GroupBy(type => type.Assembly))
        {
            var plugin = new Plugin(components.Key, [.. components], Builder.ServicesFor, Warn);
            plugins.Add(plugin);
            if (paths.Remove(plugin.Name, out var unused))
            {
                Warn($"plugin '{plugin.Name}' is also part of the program. That is used, and {unused} is not.");
            }
        }

        plugins.AddRange(paths.Values.Select(path => new Plugin(path, Builder.ServicesFor, Warn)));
        Plugins = [.. plugins.OrderBy(plugin => plugin.Name, StringComparer.OrdinalIgnoreCase)];
    }

    /// <summary>Every component of every sound plugin, by kind and id. Asking loads them all.</summary>
    public IReadOnlyList<ComponentInfo> Components =>
        [
            .. Plugins
                .SelectMany(plugin => plugin.Components)
                .OrderBy(info => info.Kind, StringComparer.Ordinal)
                .ThenBy(info => info.Id, StringComparer.Ordinal),
        ];

    /// <summary>One line for each plugin found so far to be faulty or installed twice.</summary>
    public IReadOnlyCollection<string> Warnings => _warnings;

    /// <summary>Builds the components.</summary>
    public IComponentFactory Factory => Builder;

    internal ComponentFactory Builder { get; }

    internal IReadOnlyList<Plugin> Plugins { get; }

    /// <summary>The component that an id, an alias or <c>Plugin/id</c> names.</summary>
    /// <exception cref="InputException">None or several have that name.</exception>
    /// <exception cref="PluginException">A faulty plugin has it.</exception>
    internal ComponentInfo Find(ComponentKind kind, string name, Precedence? precedence = null)
    {
        if (TryFind(kind, name, precedence) is { } found)
        {
            return found;
        }

        var known = Components
            .Where(info => info.Contract == kind)
            .Select(info => name.Contains('/') ? info.QualifiedId : info.Id);
        throw new InputException($"unknown {kind.Words} '{name}'. {Spelling.Suggest(name, known)}");
    }

    internal ComponentInfo? TryFind(ComponentKind kind, string name, Precedence? precedence = null)
    {
        var id = name[(name.LastIndexOf('/') + 1)..];
        var found = (precedence ?? Precedence.OfUser).Among(Namesakes(kind, name), id);

        // Ours must not stand in for a third party's merely because theirs cannot be loaded.
        var mayBeMissing =
            found.Count == 0 || (precedence?.PrefersBundled != true && found.TrueForAll(info => info.Yields(id)));
        if (mayBeMissing && Holders(kind, name).Find(plugin => plugin.Fault is not null) is { } faulty)
        {
            throw faulty.Fault!;
        }

        if (found.Count > 1)
        {
            var choices = string.Join(" or ", found.Select(info => $"'{info.QualifiedId}'"));
            throw new InputException($"more than one plugin has the {kind.Words} '{id}'. Write {choices}.");
        }

        return found.FirstOrDefault();
    }

    /// <summary>Every component that answers to a name.</summary>
    internal List<ComponentInfo> Namesakes(ComponentKind kind, string name)
    {
        var id = name[(name.LastIndexOf('/') + 1)..];
        return
        [
            .. Holders(kind, name)
                .SelectMany(plugin => plugin.Components)
                .Where(info => info.Contract == kind && info.IsNamed(id)),
        ];
    }

    /// <summary>The shortest name by which a config can ask for the component.</summary>
    internal string NameOf(ComponentInfo info) =>
        Precedence.OfUser.Among(Namesakes(info.Contract, info.Id), info.Id) is [var only] && only == info
            ? info.Id
            : info.QualifiedId;

    /// <summary>The version of each plugin that has been loaded.</summary>
    internal Dictionary<string, string> LoadedVersions() =>
        Plugins.Where(plugin => plugin.IsLoaded).ToDictionary(plugin => plugin.Name, plugin => plugin.Version!);

    /// <summary>The hashes of the plugins that have been loaded.</summary>
    internal Dictionary<string, string> LoadedHashes()
    {
        Dictionary<string, string> hashes = [];
        foreach (var plugin in Plugins)
        {
            plugin.AddHashes(hashes);
        }

        return hashes;
    }

    /// <summary>The plugin whose code a type is, or null.</summary>
    internal Plugin? OwnerOf(Type? type) =>
        type is null ? null : Plugins.FirstOrDefault(plugin => plugin.Owns(type.Assembly));

    /// <summary>
    /// Lays an unexpected exception on the plugin whose code is innermost on its stack. Null if none is on it.
    /// </summary>
    internal PluginException? Blame(Exception error)
    {
        foreach (var frame in new StackTrace(error).GetFrames())
        {
            if (OwnerOf(frame.GetMethod()?.DeclaringType) is { } owner)
            {
                return new(owner.Name, $"failed with {PluginException.Describe(error)}", error);
            }
        }

        return error.InnerException is null ? null : Blame(error.InnerException);
    }

    internal void Warn(string warning)
    {
        if (!_warnings.Contains(warning))
        {
            _warnings.Enqueue(warning);
        }
    }

    private List<Plugin> Holders(ComponentKind kind, string name)
    {
        var slash = name.LastIndexOf('/');
        bool IsMeant(Plugin plugin) =>
            slash < 0 || plugin.Name.Equals(name[..slash], StringComparison.OrdinalIgnoreCase);
        return [.. Plugins.Where(plugin => IsMeant(plugin) && plugin.MayHave(kind, name[(slash + 1)..]))];
    }

    private Dictionary<string, string> AssembliesByName(SamplingOptions options)
    {
        var paths = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var path in options.Folders().Where(Directory.Exists).SelectMany(PluginFolders.Assemblies))
        {
            var name = Path.GetFileNameWithoutExtension(path);
            if (paths.TryGetValue(name, out var earlier) && earlier != path)
            {
                Warn($"plugin '{name}' is installed twice. {path} is used, and {earlier} is not.");
            }

            paths[name] = path;
        }

        return paths;
    }
}
