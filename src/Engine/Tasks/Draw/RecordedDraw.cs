using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Files;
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
        var frame = run.Source.Origin.Frame;
        state["frame_units"] = frame.Count;
        state["frame_columns"] = new JsonArray([.. frame.Columns.Select(name => (JsonNode)name)]);
        state["design_columns"] = new JsonArray([.. sample.Columns.Select(column => (JsonNode)column.Name)]);
        state["sample_sha256"] = Digest(run, sample, sample.Columns.Select(column => column.Name));
    }

    /// <summary>
    /// The sample in <paramref name="theirs"/> if that is given, else the one that this run drew, else the one in the
    /// output folder.
    /// </summary>
    public static DrawnSample Find(StudyRun run, TableSection? theirs)
    {
        if (theirs is null)
        {
            return run.Drawn ?? FromFolder(run);
        }

        var design = run.Drawn?.Design ?? DrawPlan.Of(run).Prepare(run);
        return Checked(run, design, SampleFile.Read(run, theirs), theirs);
    }

    /// <summary>The plan of the sample in the output folder if it is this config's, and otherwise the config's own.</summary>
    public static DrawPlan PlanOf(StudyRun run) =>
        run.Earlier[DrawTask.TaskName] is { } record && !ChangedSettings(new(record, run.Study)).Any()
            ? DrawPlan.Of(record, run)
            : DrawPlan.Of(run);

    /// <summary>Whether a sample has the units that a record has.</summary>
    public static bool IsAsDrawn(StudyRun run, Sample sample, TaskRecord record) =>
        Digest(run, sample, Names(record, "design_columns")) == (string?)record.State["sample_sha256"];

    /// <summary>How the frame differs from that of a record.</summary>
    public static IEnumerable<string> ChangedFrame(StudyRun run, TaskRecord record)
    {
        var settings = new RecordedStudy(record, run.Study)
            .Changes("frame")
            .Where(change => !change.IsWithin("frame.path"));
        return settings.Select(change => change.ToString()).Concat(ChangedFiles(run.InputHashes(), record));
    }

    /// <summary>The error for a sample that the design cannot have drawn.</summary>
    public static InputException Impossible(string flaw, TableSection file) =>
        new($"the design under `draw` cannot have drawn this sample: {flaw}.", file.Name);

    private static DrawnSample FromFolder(StudyRun run)
    {
        var path = Path.Combine(run.Folder ?? "", SampleFile.Name);
        if (run.Earlier[DrawTask.TaskName] is not { } record || !File.Exists(path))
        {
            throw new InputException(
                $"there is no recorded sample at '{FilePaths.Shown(path)}'. "
                    + "Run `draw` first, or name a file of ids under `estimate.sample`."
            );
        }

        var file = run.Components.Table(path);
        var recorded = new RecordedStudy(record, run.Study);
        List<string> changes =
        [
            .. ChangedSettings(recorded),
            .. ChangedFiles(run.InputHashes(DrawTask.TaskName), record),
            .. ChangedList(run.Source.Origin.Frame, record),
        ];
        if (changes.Count > 0)
        {
            throw new InputException(
                $"the sample was drawn from another frame or design: {string.Join("; ", changes)}. "
                    + "Undo the change, or draw again. "
                    + "Field values belong in a file of their own, under `estimate.observations`.",
                file.Name
            );
        }

        var sample = SampleFile.Read(run, file);
        if (!IsAsDrawn(run, sample, record))
        {
            throw new InputException(
                "the sample's units have changed since the draw. "
                    + "Restore the file, or name it under `estimate.sample` to use it as it is.",
                file.Name
            );
        }

        // The probabilities are those of the draw, under its rules and its model, whatever the estimate assumes.
        var binds = recorded.Section<DrawSection>(DrawTask.TaskName) is not null;
        var plan = binds ? DrawPlan.Of(record, run) : DrawPlan.Of(run);
        return Checked(run, plan.Prepare(run, recorded.Model(run.Frame)?.Population, null), sample, file);
    }

    private static DrawnSample Checked(StudyRun run, PreparedDesign design, Sample sample, TableSection file) =>
        design.Flaw(sample, unit => $"'{run.Frame.Id(unit)}'") is { } flaw
            ? throw Impossible(flaw, file)
            : new(design, sample);

    private static IEnumerable<string> ChangedSettings(RecordedStudy recorded)
    {
        string[] withoutEffect =
        [
            "frame.path",
            "draw.repeat",
            "draw.save-probabilities",
            "draw.formats",
            "draw.reserve-order",
        ];
        return recorded
            .Changes("frame")
            .Concat(recorded.Changes(DrawTask.TaskName))
            .Where(change => !withoutEffect.Any(change.IsWithin))
            .Select(change => change.ToString());
    }

    private static IEnumerable<string> ChangedFiles(Dictionary<string, string> hashes, TaskRecord record) =>
        hashes
            .Where(input => !record.Inputs.Values.Contains(input.Value))
            .Select(input => $"the content of '{input.Key}' has changed");

    private static IEnumerable<string> ChangedList(Frame frame, TaskRecord record)
    {
        if ((int?)record.State["frame_units"] is { } units && units != frame.Count)
        {
            yield return $"the frame had {Rounding.Count(units)} units and now has {Rounding.Count(frame.Count)}";
        }

        var columns = Names(record, "frame_columns");
        foreach (var name in frame.Columns.Except(columns))
        {
            yield return $"the column '{name}' is new";
        }

        foreach (var name in columns.Except(frame.Columns))
        {
            yield return $"the column '{name}' is gone";
        }
    }

    private static List<string> Names(TaskRecord record, string key) =>
        [.. (record.State[key] as JsonArray ?? []).Select(name => name?.ToString() ?? "")];

    // Rows are sorted as text, so that the file may be reordered.
    private static string Digest(StudyRun run, Sample sample, IEnumerable<string> designColumns)
    {
        var columns = designColumns.Select(sample.Column).ToList();
        var rows = new string[sample.Count];
        var cells = new string?[1 + columns.Count];
        for (var row = 0; row < rows.Length; row++)
        {
            cells[0] = run.Frame.Id(sample.Units[row]);
            for (var column = 0; column < columns.Count; column++)
            {
                cells[1 + column] = columns[column]?[row].Trim();
            }

            rows[row] = string.Join('\t', cells);
        }

        Array.Sort(rows, StringComparer.Ordinal);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', rows))));
    }
}
