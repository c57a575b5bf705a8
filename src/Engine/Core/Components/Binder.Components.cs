using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Components;

internal sealed partial class Binder
{
    // The component whose options are being bound.
    private ComponentInfo? _owner;

    /// <summary>The shape of a component that takes no options.</summary>
    public static Type NoOptions => typeof(Nothing);

    /// <summary>Binds a section of the config as the options of a plugin's task.</summary>
    public Bound? BindTask(Node node, string name) => Collecting(node, () =>
        {
            var info = Find(ComponentKind.Of(typeof(ITask))!, name);
            Components.Add(info);
            if (Construct(info, node, $"`{name}`") is not { } built)
            {
                return null;
            }

            var task = new Configured<ITask>(
                (ITask)built.Value!,
                info,
                node.Place,
                (JsonObject)built.Json!.DeepClone(),
                [.. Components],
                [.. Columns]
            );
            return built with { Value = task };
        });

    private Bound? BindComponent(Node node, Type declared, string key)
    {
        var kind = ComponentKind.Of(ValueShape.Of(declared).Type)!;
        var map = node as MapNode ?? new([new("type", node.Place, node)], node.Place);
        if (map.Find("type")?.Value is not ScalarNode { IsNull: false } name)
        {
            throw new InputException(
                $"`{key}` must be the id of a {kind.Words}, or {{type: id, ...options}}. "
                    + $"`sampling list {kind.Name}` shows the ids."
            );
        }

        var info = Places.At(name.Place, () => Find(kind, name.Text));
        var firstPart = Components.Count;
        var firstColumn = Columns.Count;
        Components.Add(info);
        if (Construct(info, map.Without("type"), $"the {kind.Words} '{info.Id}'") is not { } built)
        {
            return null;
        }

        var json = new JsonObject { ["type"] = RecordedName(info, name.Text) };
        CopyKeys((JsonObject)built.Json!, json);
        var parts = Components[firstPart..];
        var columns = Columns[firstColumn..];
        var component = built.Value!;

        // A plugin's own designs reach it unwrapped, so that it can tell their types.
        if (declared == typeof(IDesign) && _owner?.Source != info.Source)
        {
            var place = _owner?.Contract.Contract == typeof(ITask) ? node.Place : null;
            component = new NestedDesign(new((IDesign)component, info, place, json, parts, columns), Registry);
        }

        ComponentFactory.Remember(component, parts);
        return declared.IsInterface
            ? new(component, json)
            : new(
                Activator.CreateInstance(declared, component, info, node.Place, json.DeepClone(), parts, columns),
                json
            );
    }

    private ComponentInfo Find(ComponentKind kind, string name)
    {
        var info = Registry.Find(kind, name, Precedence);
        if (!info.Source.IsBundled && Registry.Namesakes(kind, name).Find(other => other.Source.IsBundled) is { } ours)
        {
            Warnings.Add(
                $"the {kind.Words} '{name}' is that of the plugin '{info.Plugin}'. "
                    + $"Sampling has one of that name too: write '{ours.QualifiedId}' for it, or "
                    + $"'{info.QualifiedId}' to keep the plugin's without this warning."
            );
        }

        return info;
    }

    // The resolved config must bind to the same component again, whoever then reads it.
    private string RecordedName(ComponentInfo info, string typed)
    {
        var reader = Precedence.OfUser with { Recorded = factory.Recorded?.Plugins };
        var isPlain =
            !typed.Contains('/')
            && reader.Among(Registry.Namesakes(info.Contract, info.Id), info.Id).SequenceEqual([info]);
        return isPlain ? info.Id : info.QualifiedId;
    }

    /// <summary>The component, with the JSON of its options; null once their mistakes are noted.</summary>
    private Bound? Construct(ComponentInfo info, Node given, string owner)
    {
        var outer = _owner;
        try
        {
            _owner = info;
            if (BindRecord(given, info.Options ?? RecordShape.Of(NoOptions), owner) is not { } options)
            {
                return null;
            }

            var arguments = options.Value is Nothing ? null : options.Value;
            return options with
            {
                Value = info.Source.Construct(info.Type, arguments, factory.ServicesFor(info.Source)),
            };
        }
        catch (Exception error) when (error is not (InputException or PluginException))
        {
            throw error.GetBaseException() as InputException
                ?? (Exception)info.Blame($"cannot be built ({PluginException.Describe(error)})", error);
        }
        finally
        {
            _owner = outer;
        }
    }

    // Takes from `unknown` the keys that the file's format knows, and adds that format's keys to `keys` for
    // suggestions.
    private object? BindFormat(MapNode map, List<Entry> unknown, List<string> keys, JsonObject json)
    {
        if (map.Find("path")?.Value is not ScalarNode { IsNull: false } path)
        {
            return null;
        }

        var name = map.Find("format")?.Value is { IsNull: false } given
            ? given
            : new ScalarNode(Extension(path.Text), path.Place, IsQuoted: true);
        var asker = map.Find("format")?.Value is { IsNull: false } ? _asker : _asker with { IsImplied = true };
        ComponentInfo info;
        try
        {
            info = AskedBy(asker, () => FindFormat(name, path.Text));
        }
        catch (InputException error)
        {
            Problems.AddRange(error.Problems.Select(problem => problem with { Place = name.Place }));
            unknown.Clear();
            return null;
        }

        keys.AddRange(info.Options?.Options.Select(option => option.Key) ?? []);
        var own = unknown.FindAll(entry => keys.Contains(entry.Key));
        unknown.RemoveAll(own.Contains);
        var format = new MapNode([new("type", name.Place, name), .. own], map.Place);
        var bound = AskedBy(asker, () => Bind(format, typeof(Configured<IFileFormat>), "format"));
        CopyKeys(bound?.Json as JsonObject ?? [], json);
        json.Remove("type", out var type);
        json["format"] = type;
        return bound?.Value;
    }

    private ComponentInfo FindFormat(Node name, string path)
    {
        var kind = ComponentKind.Of(typeof(IFileFormat))!;
        if (name is ScalarNode id && Registry.TryFind(kind, id.Text, Precedence) is { } info)
        {
            return info;
        }

        var known = Registry
            .Components.Where(other => other.Contract == kind)
            .SelectMany(other => other.Aliases.Prepend(other.Id))
            .ToList();
        throw new InputException(
            known.Count == 0
                ? $"no plugin for reading files is installed, so '{path}' cannot be read."
                : $"no installed file format reads {Scalars.Found(name)} files such as '{path}'. "
                    + $"Name its format with `format`: one of {string.Join(", ", known)}."
        );
    }

    private static string Extension(string path)
    {
        var unpacked = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        return Path.GetExtension(unpacked).TrimStart('.');
    }

    private static void CopyKeys(JsonObject from, JsonObject to)
    {
        foreach (var (key, value) in from)
        {
            to[key] = value?.DeepClone();
        }
    }

    private sealed record Nothing;
}
