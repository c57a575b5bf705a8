using System.Collections;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Components;

/// <summary>A column that a config names.</summary>
internal sealed record ColumnUse(string Name, bool AsText, string? Place);

/// <summary>A file that a config names.</summary>
internal sealed record InputUse(string AsTyped, string FullPath, string? Place);

/// <summary>A bound value, with the JSON that binds to it again.</summary>
internal sealed record Bound(object? Value, JsonNode? Json);

/// <summary>
/// Turns nodes into typed records and components. It goes on after a mistake, so that all are reported at once.
/// </summary>
/// <param name="registry">The components.</param>
/// <param name="folder">What paths are relative to.</param>
internal sealed partial class Binder(ComponentRegistry registry, string folder)
{
    private ImmutableList<string> _addedColumns = [];

    public List<Problem> Problems { get; } = [];

    public List<ColumnUse> Columns { get; } = [];

    public List<InputUse> Inputs { get; } = [];

    public List<ComponentInfo> Components { get; } = [];

    /// <exception cref="InputException">The node has mistakes.</exception>
    public T Require<T>(Node node) => (T)(Bind(node, typeof(T), "value")?.Value ?? throw new InputException(Problems));

    /// <summary>The value, or null once its mistakes are in <see cref="Problems"/>.</summary>
    public Bound? Bind(Node node, Type type, string key, RecordKey? option = null)
    {
        var shape = ValueShape.Of(type);
        try
        {
            return shape.Form switch
            {
                ValueForm.List => BindList(node, shape.Type, key, option),
                ValueForm.Map => BindMap(node, shape.Type, key, option),
                ValueForm.Component => BindComponent(node, type, key),
                ValueForm.Record => BindRecord(node, RecordShape.Of(shape.Type), $"`{key}`"),
                ValueForm.Located => Bind(node, shape.Type, key, option) is { } inner
                    ? inner with
                    {
                        Value = Activator.CreateInstance(type, inner.Value, node.Place),
                    }
                    : null,
                _ => BindScalar(node, shape, key, option),
            };
        }
        catch (InputException error)
        {
            Problems.AddRange(error.Problems.Select(problem => problem with { Place = problem.Place ?? node.Place }));
            return null;
        }
    }

    private Bound BindScalar(Node node, ValueShape shape, string key, RecordKey? option)
    {
        var value = Scalars.Read(node, shape, key);
        if (value is string name && option?.Mark<ColumnAttribute>() is { } column && !_addedColumns.Contains(name))
        {
            Columns.Add(new(name, column.Text, node.Place));
        }

        if (value is string path && option?.Mark<InputFileAttribute>() is not null)
        {
            // A config written on Windows names the same file elsewhere.
            var full = Path.GetFullPath(Path.Combine(folder, path));
            Inputs.Add(
                new(
                    path,
                    File.Exists(full) ? full : Path.GetFullPath(Path.Combine(folder, path.Replace('\\', '/'))),
                    node.Place
                )
            );
            return new(Inputs[^1].FullPath, path);
        }

        return new(value, Scalars.ToJson(value));
    }

    private Bound? BindList(Node node, Type itemType, string key, RecordKey? option)
    {
        var items = (node is ListNode list ? list.Items : [node]).ConvertAll(item => Bind(item, itemType, key, option));
        if (items.Contains(null))
        {
            return null;
        }

        var values = Array.CreateInstance(itemType, items.Count);
        for (var i = 0; i < items.Count; i++)
        {
            values.SetValue(items[i]!.Value, i);
        }

        return new(values, new JsonArray([.. items.Select(item => item!.Json)]));
    }

    // Where the values may be null, a list of names stands for the keys alone.
    private Bound? BindMap(Node node, Type valueType, string key, RecordKey? option)
    {
        var optional = Nullable.GetUnderlyingType(valueType) is not null;
        var entries =
            node is MapNode map ? map.Entries
            : optional
                ? (node is ListNode list ? list.Items : [node]).ConvertAll(item => new Entry(
                    (string)Scalars.Read(item, ValueShape.Of(typeof(string)), key),
                    item.Place,
                    new ScalarNode("", item.Place)
                ))
            : throw new InputException($"`{key}` must be a set of `name: value` pairs, but is {Scalars.Found(node)}.");
        var values = (IDictionary)
            Activator.CreateInstance(typeof(OrderedDictionary<,>).MakeGenericType(typeof(string), valueType))!;
        var (json, before) = (new JsonObject(), Problems.Count);
        foreach (var entry in entries)
        {
            if (values.Contains(entry.Key))
            {
                Problems.Add(new($"`{key}` names '{entry.Key}' twice. Keep one.", entry.Place));
            }
            else if (
                (optional && entry.Value.IsNull ? new(null, null) : Bind(entry.Value, valueType, entry.Key, option)) is
                { } bound
            )
            {
                values.Add(entry.Key, bound.Value);
                json.Add(entry.Key, bound.Json);
            }
        }

        return Problems.Count > before ? null : new(values, json);
    }
}
