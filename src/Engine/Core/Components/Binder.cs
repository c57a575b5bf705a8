using System.Collections;
using System.Collections.Concurrent;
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
/// <param name="factory">The components, under the rules of the run.</param>
/// <param name="folder">What paths are relative to.</param>
internal sealed partial class Binder(ComponentFactory factory, string folder)
{
    private ImmutableList<string> _addedColumns = [];
    private Precedence _asker = Precedence.OfUser;

    public Binder(ComponentRegistry registry, string folder)
        : this(registry.Builder, folder) { }

    /// <summary>Whose text the nodes are: by default a user's.</summary>
    public Precedence Asker
    {
        get => _asker;
        init => _asker = value;
    }

    /// <summary>
    /// Takes the corrected defaults that are used, when the nodes are in no config that would record them.
    /// </summary>
    public ConcurrentDictionary<string, string>? CorrectedDefaults { get; init; }

    public List<Problem> Problems { get; } = [];

    public List<string> Warnings { get; } = [];

    public List<ColumnUse> Columns { get; } = [];

    public List<InputUse> Inputs { get; } = [];

    public List<ComponentInfo> Components { get; } = [];

    private ComponentRegistry Registry => factory.Registry;

    private Precedence Precedence => _asker with { Recorded = factory.Recorded?.Plugins };

    /// <exception cref="InputException">The node has mistakes.</exception>
    public T Require<T>(Node node) => (T)(Bind(node, typeof(T), "value")?.Value ?? throw new InputException(Problems));

    /// <summary>The value, or null once its mistakes are in <see cref="Problems"/>.</summary>
    public Bound? Bind(Node node, Type type, string key, RecordKey? option = null)
    {
        var shape = ValueShape.Of(type);
        return Collecting(node, () => shape.Form switch
            {
                ValueForm.List => BindList(node, shape.Type, key, option),
                ValueForm.Map => BindMap(node, shape.Type, key, option),
                ValueForm.Component => BindComponent(node, type, key),
                ValueForm.Record when RecordShape.Of(shape.Type) is { IsOneOf: true } either => BindOneOf(
                    node,
                    either,
                    key
                ),
                ValueForm.Record => BindRecord(node, RecordShape.Of(shape.Type), $"`{key}`"),
                ValueForm.Located => Locate(Bind(node, shape.Type, key, option), type, node.Place),
                _ => BindScalar(node, shape, key, option),
            });
    }

    private static Bound? Locate(Bound? inner, Type located, string? place) =>
        inner is null ? null : inner with { Value = Activator.CreateInstance(located, inner.Value, place) };

    private static List<Node> Items(Node node) => node is ListNode list ? list.Items : [node];

    // Where the values may be null, a list of names stands for the keys alone.
    private static List<Entry> Entries(Node node, string key, bool valuesAreOptional)
    {
        if (node is MapNode map)
        {
            return map.Entries;
        }

        if (!valuesAreOptional)
        {
            throw new InputException($"`{key}` must be a set of `name: value` pairs, but is {Scalars.Found(node)}.");
        }

        string Name(Node item) => (string)Scalars.Read(item, ValueShape.Of(typeof(string)), key);
        return Items(node).ConvertAll(item => new Entry(Name(item), item.Place, new ScalarNode("", item.Place)));
    }

    private Bound? Collecting(Node node, Func<Bound?> bind)
    {
        try
        {
            return bind();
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
            var input = new InputUse(path, FullPath(path), node.Place);
            Inputs.Add(input);
            return new(input.FullPath, path);
        }

        return new(value, Scalars.ToJson(value));
    }

    // A config written on Windows names the same file elsewhere.
    private string FullPath(string path)
    {
        var asTyped = Path.GetFullPath(Path.Combine(folder, path));
        return File.Exists(asTyped) ? asTyped : Path.GetFullPath(Path.Combine(folder, path.Replace('\\', '/')));
    }

    private Bound? BindList(Node node, Type itemType, string key, RecordKey? option)
    {
        var items = Items(node).ConvertAll(item => Bind(item, itemType, key, option));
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

    private Bound? BindMap(Node node, Type valueType, string key, RecordKey? option)
    {
        var optional = ValueShape.MayBeLeftOut(valueType);
        var dictionary = typeof(OrderedDictionary<,>).MakeGenericType(typeof(string), valueType);
        var values = (IDictionary)Activator.CreateInstance(dictionary)!;
        var json = new JsonObject();
        var problemsBefore = Problems.Count;
        foreach (var entry in Entries(node, key, optional))
        {
            if (values.Contains(entry.Key))
            {
                Problems.Add(new($"`{key}` names '{entry.Key}' twice. Keep one.", entry.Place));
                continue;
            }

            var bound =
                optional && entry.Value.IsNull ? new(null, null) : Bind(entry.Value, valueType, entry.Key, option);
            if (bound is not null)
            {
                values.Add(entry.Key, bound.Value);
                json.Add(entry.Key, bound.Json);
            }
        }

        return Problems.Count > problemsBefore ? null : new(values, json);
    }
}
