using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>
/// Finds the sample to estimate from, and refuses one that no longer belongs with the frame and the design.
/// </summary>
internal static class RecordedDraw
{
    /// <summary>
    /// Keeps what identifies the sample, so that a user may add field values to its file but not change its units.
    /// </summary>
    public static void Remember(StudyRun run, Sample sample, JsonObject state)
    {
        state["frame_units"] = run.Frame.Count;
        state["frame_columns"] = new JsonArray([.. run.Frame.Columns.Select(name => (JsonNode)name)]);
        state["design_columns"] = new JsonArray([.. sample.Columns.Select(column => (JsonNode)column.Name)]);
        state["sample_sha256"] = Digest(run, sample, sample.Columns.Select(column => column.Name));
    }

    /// <summary>
    /// The sample in <paramref name="theirs"/> if that is given, else the one that this run drew, else the one in the
    /// output folder.
    /// </summary>
    public static DrawnSample Find(StudyRun run, TableSection? theirs)
    {
        if (theirs is null && run.Drawn is not null)
        {
            return run.Drawn;
        }

        var section = run.Study.Get<DrawSection>()!;
        if (theirs is not null)
        {
            return Checked(
                run,
                run.Drawn?.Design ?? new(section.Design, run.DesignContext(section.N)),
                SampleFile.Read(run, theirs),
                theirs
            );
        }

        var path = Path.Combine(run.Folder ?? "", SampleFile.Name);
        if (run.Earlier[DrawTask.TaskName] is not { } record || !File.Exists(path))
        {
            throw new InputException(
                $"there is no recorded sample at '{FilePaths.Shown(path)}'. Run `draw` first, or name a file of ids under `estimate.sample`."
            );
        }

        var file = run.Bind<TableSection>(path);
        if (Changes(run, record).ToList() is { Count: > 0 } changes)
        {
            throw new InputException(
                $"the sample was drawn from another frame or design: {string.Join("; ", changes)}. Undo the change, or draw again. Field values belong in a file of their own, under `estimate.observations`.",
                file.Name
            );
        }

        var sample = SampleFile.Read(run, file);
        if (Digest(run, sample, Names(record, "design_columns")) != (string?)record.State["sample_sha256"])
        {
            throw new InputException(
                "the sample's units have changed since the draw. Restore the file, or name it under `estimate.sample` to use it as it is.",
                file.Name
            );
        }

        // The probabilities are those of the draw, whatever model the estimate assumes.
        var model = record.Model is null ? null : run.Bind<ModelSection>(record.Model).Build(run.Frame);
        return Checked(run, new(section.Design, run.DesignContext(section.N) with { Model = model }), sample, file);
    }

    private static DrawnSample Checked(StudyRun run, PreparedDesign design, Sample sample, TableSection file) =>
        design.Flaw(sample, unit => $"'{run.Frame.Id(unit)}'") is { } flaw
            ? throw new InputException($"the design under `draw` cannot have drawn this sample: {flaw}.", file.Name)
            : new(design, sample);

    private static IEnumerable<string> Changes(StudyRun run, TaskRecord record)
    {
        // Binding the record afresh fills in options that a later version of a plugin has added.
        var then = new Study(Node.From(record.Config, Manifest.FileName), run.Study.Folder, run.Registry, []);
        JsonNode? Recorded(string key) => then[key]?.Json ?? record.Config[key];
        JsonNode? draw = Recorded(DrawTask.TaskName),
            now = run.Study[DrawTask.TaskName]!.Json;
        var settings = JsonChanges
            .Between("frame", Recorded("frame"), run.Study["frame"]?.Json)
            .Where(change => !change.StartsWith("`frame.path`", StringComparison.Ordinal))
            .Concat(JsonChanges.Between("draw.n", draw?["n"], now["n"]))
            .Concat(JsonChanges.Between("draw.design", draw?["design"], now["design"]));
        var files = run.InputHashes(DrawTask.TaskName)
            .Where(input => !record.Inputs.Values.Contains(input.Value))
            .Select(input => $"the content of '{input.Key}' has changed")
            .ToList();
        if ((int?)record.State["frame_units"] is { } units && units != run.Frame.Count)
        {
            files.Add($"the frame had {Rounding.Count(units)} units and now has {Rounding.Count(run.Frame.Count)}");
        }

        var columns = Names(record, "frame_columns");
        return settings
            .Concat(files)
            .Concat(run.Frame.Columns.Except(columns).Select(name => $"the column '{name}' is new"))
            .Concat(columns.Except(run.Frame.Columns).Select(name => $"the column '{name}' is gone"));
    }

    private static List<string> Names(TaskRecord record, string key) =>
        [.. (record.State[key] as JsonArray ?? []).Select(name => name?.ToString() ?? "")];

    // Rows are sorted as text, so that the file may be reordered.
    private static string Digest(StudyRun run, Sample sample, IEnumerable<string> designColumns)
    {
        var columns = designColumns.Select(sample.Column).ToList();
        var rows = sample
            .Units.Select(
                (unit, row) =>
                    string.Join('\t', columns.Select(column => column?[row].Trim()).Prepend(run.Frame.Id(unit)))
            )
            .Order(StringComparer.Ordinal);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', rows))));
    }
}
