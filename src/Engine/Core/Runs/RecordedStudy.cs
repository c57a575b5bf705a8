using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Engine.Core.Runs;

/// <summary>The config of an earlier task in the run folder, beside that of the present study.</summary>
/// <remarks>The record may predate some keys, so it is bound afresh to fill them in.</remarks>
internal sealed class RecordedStudy(TaskRecord record, Study present)
{
    private readonly ComponentFactory _ofItsDay = new(present.Tasks.Registry, record.Rules);

    /// <summary>How a section of the present study differs from the recorded one.</summary>
    /// <remarks>
    /// A key that the record predates is unchanged at its former value, and also at today's default, which is what an
    /// untouched config now says.
    /// </remarks>
    public IEnumerable<JsonChange> Changes(string key)
    {
        var fromItsDay = ChangesUnder(_ofItsDay, key).ToList();
        return fromItsDay.Count == 0
            ? []
            : fromItsDay.IntersectBy(
                ChangesUnder(new(present.Tasks.Registry), key).Select(change => change.Path),
                change => change.Path
            );
    }

    /// <summary>A section as the earlier task used it, or null if it no longer binds.</summary>
    public T? Section<T>(string key)
        where T : class => Bind(key, new(_ofItsDay, present.Folder))?.Value as T;

    /// <summary>The model in force after the earlier task, or null if there was none.</summary>
    public AssumedModel? Model(Frame frame) =>
        record.Model is null ? null : AssumedModel.Bind(Nodes(record.Model), new(_ofItsDay, present.Folder), frame);

    private static Node Nodes(JsonNode json) => Node.From(json, Manifest.FileName);

    // A clash that has come or gone since changes how a component must be named, and not which it is.
    private IEnumerable<JsonChange> ChangesUnder(ComponentFactory rules, string key)
    {
        var binder = new Binder(rules, present.Folder);
        var then = Bind(key, binder)?.Json ?? record.Config[key];
        var now = present[key];
        return now is not null && binder.Components.ToHashSet().SetEquals(now.Uses.Components)
            ? JsonChanges.Between(
                key,
                WithShortNames(then, binder.Components),
                WithShortNames(now.Json, binder.Components)
            )
            : JsonChanges.Between(key, then, now?.Json);
    }

    private static JsonNode? WithShortNames(JsonNode? json, List<ComponentInfo> used) =>
        json switch
        {
            JsonObject map => new JsonObject(
                map.Select(pair =>
                    KeyValuePair.Create(
                        pair.Key,
                        pair.Key is "type" or "format" && ShortName(pair.Value, used) is { } id
                            ? id
                            : WithShortNames(pair.Value, used)
                    )
                )
            ),
            JsonArray list => new JsonArray([.. list.Select(item => WithShortNames(item, used))]),
            _ => json?.DeepClone(),
        };

    private static string? ShortName(JsonNode? name, List<ComponentInfo> used) =>
        used.Find(info => info.QualifiedId == name?.ToString())?.Id;

    private Bound? Bind(string key, Binder binder) =>
        record.Config[key] is { } section ? present.Tasks.Bind(binder, key, Nodes(section)) : null;
}
