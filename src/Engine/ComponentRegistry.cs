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
        var hostServices = new Dictionary<Type, object>
        {
            [typeof(IComponentFactory)] = Builder,
            [typeof(ITableReader)] = Builder,
        };
        var paths = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var path in options.Folders().Where(Directory.Exists).SelectMany(PluginFolders.Assemblies))
        {
            var name = Path.GetFileNameWithoutExtension(path);
            if (paths.TryGetValue(name, out var earlier) && earlier != path)
            {
                _warnings.Enqueue($"plugin '{name}' is installed twice. {path} is used, and {earlier} is not.");
            }

            paths[name] = path;
        }

        if (preferred is not null)
        {
            paths[Path.GetFileNameWithoutExtension(preferred)] = preferred;
        }

        Plugins =
        [
            .. paths
                .Values.OrderBy(Path.GetFileNameWithoutExtension, StringComparer.OrdinalIgnoreCase)
                .Select(path => new Plugin(path, hostServices, _warnings.Enqueue)),
        ];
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
    /// <exception cref="PluginException">Only a faulty plugin has it.</exception>
    internal ComponentInfo Find(ComponentKind kind, string name) =>
        TryFind(kind, name)
        ?? throw new InputException(
            $"unknown {kind.Words} '{name}'. {Spelling.Suggest(name, Components.Where(info => info.Contract == kind).Select(info => name.Contains('/') ? info.QualifiedId : info.Id))}"
        );

    internal ComponentInfo? TryFind(ComponentKind kind, string name)
    {
        var slash = name.LastIndexOf('/');
        var id = name[(slash + 1)..];
        var holders = Plugins
            .Where(plugin =>
                (slash < 0 || plugin.Name.Equals(name[..slash], StringComparison.OrdinalIgnoreCase))
                && plugin.MayHave(kind, id)
            )
            .ToList();
        var found = holders
            .SelectMany(plugin => plugin.Components)
            .Where(info => info.Contract == kind && info.IsNamed(id))
            .ToList();
        return found.Count switch
        {
            1 => found[0],
            0 => holders.Find(plugin => plugin.Fault is not null) is { } faulty ? throw faulty.Fault! : null,
            _ => throw new InputException(
                $"more than one plugin has the {kind.Words} '{id}'. Write {string.Join(" or ", found.Select(info => $"'{info.QualifiedId}'"))}."
            ),
        };
    }

    /// <summary>The shortest name by which a config can ask for the component.</summary>
    internal string NameOf(ComponentInfo info) =>
        Plugins.Any(plugin =>
            plugin != info.Source
            && plugin.MayHave(info.Contract, info.Id)
            && plugin.Components.Any(other => other.Contract == info.Contract && other.IsNamed(info.Id))
        )
            ? info.QualifiedId
            : info.Id;

    /// <summary>
    /// Lays an unexpected exception on the plugin whose code is innermost on its stack. Null if none is on it.
    /// </summary>
    internal PluginException? Blame(Exception error)
    {
        foreach (var frame in new StackTrace(error).GetFrames())
        {
            if (
                frame.GetMethod()?.Module.Assembly is { } assembly
                && Plugins.FirstOrDefault(plugin => plugin.Owns(assembly)) is { } owner
            )
            {
                return new(owner.Name, $"failed with {PluginException.Describe(error)}", error);
            }
        }

        return error.InnerException is null ? null : Blame(error.InnerException);
    }
}
