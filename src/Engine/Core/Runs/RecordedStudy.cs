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
        IEnumerable<JsonChange> Under(ComponentFactory rules) =>
            JsonChanges.Between(key, Bind(key, rules)?.Json ?? record.Config[key], present[key]?.Json);

        var fromItsDay = Under(_ofItsDay).ToList();
        return fromItsDay.Count == 0
            ? []
            : fromItsDay.IntersectBy(Under(new(present.Tasks.Registry)).Select(change => change.Path), change =>
                change.Path
            );
    }

    /// <summary>A section as the earlier task used it, or null if it no longer binds.</summary>
    public T? Section<T>(string key)
        where T : class => Bind(key, _ofItsDay)?.Value as T;

    /// <summary>The model in force after the earlier task, or null if there was none.</summary>
    public AssumedModel? Model(Frame frame) =>
        record.Model is null ? null : AssumedModel.Bind(Nodes(record.Model), new(_ofItsDay, present.Folder), frame);

    private static Node Nodes(JsonNode json) => Node.From(json, Manifest.FileName);

    private Bound? Bind(string key, ComponentFactory rules) =>
        record.Config[key] is { } section ? present.Tasks.Bind(new(rules, present.Folder), key, Nodes(section)) : null;
}
