using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine.Core.Components;

internal sealed partial class Binder
{
    // The plugin of the component whose options are being bound.
    private Plugin? _owner;

    private Bound? BindComponent(Node node, Type declared, string key)
    {
        var kind = ComponentKind.Of(ValueShape.Of(declared).Type)!;
        var map = node as MapNode ?? new([new("type", node.Place, node)], node.Place);
        if (map.Find("type")?.Value is not ScalarNode { IsNull: false } name)
        {
            throw new InputException(
                $"`{key}` must be the id of a {kind.Words}, or {{type: id, ...options}}. `sampling list {kind.Name}` shows the ids."
            );
        }

        var info = Places.At(name.Place, () => registry.Find(kind, name.Text));
        var first = Components.Count;
        Components.Add(info);
        object component;
        var json = new JsonObject { ["type"] = name.Text.Contains('/') ? info.QualifiedId : info.Id };
        var outer = _owner;
        try
        {
            _owner = info.Source;
            if (
                BindRecord(
                    map.Without("type"),
                    info.Options ?? RecordShape.Of(typeof(NoOptions)),
                    $"the {kind.Words} '{info.Id}'"
                )
                is not { } options
            )
            {
                return null;
            }

            CopyKeys((JsonObject)options.Json!, json);
            component = info.Source.Construct(info.Type, options.Value is NoOptions ? null : options.Value);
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

        // A plugin's own designs reach it unwrapped, so that it can tell their types.
        if (declared == typeof(IDesign) && outer != info.Source)
        {
            component = new NestedDesign(new((IDesign)component, info, null, json, Components[first..]));
        }

        return new(
            declared.IsInterface
                ? component
                : Activator.CreateInstance(
                    declared,
                    component,
                    info,
                    node.Place,
                    json.DeepClone(),
                    Components[first..]
                ),
            json
        );
    }

    // Takes from `unknown` the keys that the file's format knows, and adds that format's keys to `keys` for
    // suggestions.
    private object? BindFormat(MapNode map, List<Entry> unknown, List<string> keys, JsonObject json)
    {
        if (map.Find("path")?.Value is not ScalarNode { IsNull: false } path)
        {
            return null;
        }

        var kind = ComponentKind.Of(typeof(IFileFormat))!;
        var extension = Path.GetExtension(
                path.Text.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path.Text[..^3] : path.Text
            )
            .TrimStart('.');
        var name = map.Find("format")?.Value is { IsNull: false } given
            ? given
            : new ScalarNode(extension, path.Place, IsQuoted: true);
        try
        {
            if (name is ScalarNode id && registry.TryFind(kind, id.Text) is { } info)
            {
                keys.AddRange(info.Options?.Options.Select(option => option.Key) ?? []);
                var own = unknown.FindAll(entry => keys.Contains(entry.Key));
                unknown.RemoveAll(own.Contains);
                var bound = Bind(
                    new MapNode([new("type", name.Place, name), .. own], map.Place),
                    typeof(Configured<IFileFormat>),
                    "format"
                );
                CopyKeys(bound?.Json as JsonObject ?? [], json);
                json.Remove("type", out var type);
                json["format"] = type;
                return bound?.Value;
            }

            var known = registry
                .Components.Where(other => other.Contract == kind)
                .SelectMany(other => other.Aliases.Prepend(other.Id))
                .ToList();
            Problems.Add(
                new(
                    known.Count == 0
                        ? $"no plugin for reading files is installed, so '{path.Text}' cannot be read."
                        : $"no installed file format reads {Scalars.Found(name)} files such as '{path.Text}'. Name its format with `format`: one of {string.Join(", ", known)}.",
                    name.Place
                )
            );
        }
        catch (InputException error)
        {
            Problems.AddRange(error.Problems.Select(problem => problem with { Place = name.Place }));
        }

        unknown.Clear();
        return null;
    }

    private static void CopyKeys(JsonObject from, JsonObject to)
    {
        foreach (var (key, value) in from)
        {
            to[key] = value?.DeepClone();
        }
    }

    private sealed record NoOptions;
}
