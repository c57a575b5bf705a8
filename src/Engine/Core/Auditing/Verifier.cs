using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Core.Auditing;

/// <summary>Checks a run folder's hashes, and repeats its tasks from the manifest alone.</summary>
/// <param name="tasks">The tasks and the components.</param>
/// <param name="folder">The run folder.</param>
/// <param name="inputs">The config's folder, if it has moved away from the run.</param>
/// <param name="options">Threads, cancellation and progress.</param>
internal sealed class Verifier(TaskCatalog tasks, string folder, string? inputs, RunOptions options)
{
    private readonly List<string> _differences = [];
    private readonly List<string> _remarks = [];
    private readonly HashSet<string> _intactOutputs = [];

    public Audit Run()
    {
        var manifest = ReadManifest();
        CheckSummary(manifest);
        CheckOutputs(manifest);
        var scratch = Directory.CreateTempSubdirectory("sampling-verify-");
        try
        {
            tasks.InOrder(manifest.Tasks).ForEach(record => CheckTask(record, scratch.FullName));
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        // A later version that gives the same results agrees.
        var findings = _differences.Count > 0 ? _differences : _remarks;
        findings.AddRange(BuildChanges.Since(manifest, tasks.Registry));
        return new([.. _differences.Distinct()], _remarks);
    }

    private Manifest ReadManifest()
    {
        if (OutputFolder.IsUnfinished(folder))
        {
            new OutputFolder(folder).Dispose();
        }

        var manifest = Manifest.Read(folder);
        return manifest.Tasks.Count > 0
            ? manifest
            : throw new InputException(
                $"there is no {Manifest.FileName} here. Give the output folder of a run.",
                folder
            );
    }

    // The tasks' records are what is checked, so the summary above them must say the same.
    private void CheckSummary(Manifest manifest)
    {
        var text = File.ReadAllText(Path.Combine(folder, Manifest.FileName));
        var stated = JsonNode.Parse(text, documentOptions: new() { MaxDepth = 256 })!;
        var gathered = manifest.ToJson();
        gathered["config"]!["seed"] = gathered["seed"]!.DeepClone();
        stated[Manifest.PluginHashesKey] ??= new JsonObject();
        string[] keys = ["inputs", "outputs", "plugins", Manifest.PluginHashesKey, "config"];
        var changes = keys.SelectMany(key => JsonChanges.Between(key, gathered[key], stated[key]));
        _differences.AddRange(changes.Select(change => $"the manifest has been edited: {change}."));
    }

    private void CheckOutputs(Manifest manifest)
    {
        foreach (var (name, hash) in manifest.Tasks.SelectMany(record => record.Outputs))
        {
            if (CheckFile("output", name, Path.Combine(folder, name), hash))
            {
                _intactOutputs.Add(name);
            }
        }

        if (manifest.ReportHash is not null)
        {
            CheckFile("output", Manifest.ReportName, Path.Combine(folder, Manifest.ReportName), manifest.ReportHash);
        }
    }

    private bool CheckFile(string role, string name, string path, string hash, string advice = "")
    {
        if (!File.Exists(path))
        {
            _differences.Add(
                $"{role} '{name}' is missing from {FilePaths.Shown(Path.GetDirectoryName(path)!)}.{advice}"
            );
            return false;
        }

        if (FilePaths.Sha256(path) != hash)
        {
            _differences.Add($"{role} '{name}' has changed since the run.");
            return false;
        }

        return true;
    }

    private void CheckTask(TaskRecord record, string scratch)
    {
        var home = ConfigFolder(record);
        if (!CheckInputs(record, home))
        {
            _remarks.Add($"`{record.Name}` was not repeated, since its inputs differ.");
        }
        else if (tasks[record.Name] is not { } task)
        {
            _differences.Add($"`{record.Name}` cannot be repeated: no installed plugin has this task.");
        }
        else if (task.WhyNotRepeated(record) is { } reason)
        {
            _remarks.Add($"`{record.Name}` is not repeated, since {reason}. Its hashes were checked.");
        }
        else if (Repeat(task, record, home, scratch))
        {
            CompareOutputs(record, scratch, task.ReplacesModel ? Precision.OfFitting : Precision.OfArithmetic);
        }
    }

    private string ConfigFolder(TaskRecord record)
    {
        if (inputs is not null)
        {
            return Path.GetFullPath(inputs);
        }

        string[] candidates = [Path.GetFullPath(record.Folder, Path.GetFullPath(folder)), record.AbsoluteFolder];
        return candidates.MaxBy(candidate =>
            record.Inputs.Keys.Count(name => File.Exists(Path.Combine(candidate, name)))
        )!;
    }

    private bool CheckInputs(TaskRecord record, string home)
    {
        const string Advice = " If it has moved, give the config's folder with --inputs.";
        var allIntact = true;
        foreach (var (name, hash) in record.Inputs)
        {
            allIntact &= CheckFile("input", name, InputPath(name, record, home), hash, Advice);
        }

        return allIntact;
    }

    // A file that the config names by its full path stays where it is when the study moves.
    private static string InputPath(string name, TaskRecord record, string home)
    {
        var path = Path.GetFullPath(name, home);
        if (File.Exists(path) || !Path.IsPathFullyQualified(record.AbsoluteFolder))
        {
            return path;
        }

        var former = Path.GetFullPath(name, record.AbsoluteFolder);
        var isNamedInFull = record
            .Config.ToJsonString()
            .Contains(JsonValue.Create(former).ToJsonString(), StringComparison.Ordinal);
        return isNamedInFull ? former : path;
    }

    private bool Repeat(StudyTask task, TaskRecord record, string home, string scratch)
    {
        var config = Node.From(ConfigOf(task, record), Manifest.FileName);
        var again = options with { Task = record.Name, Seed = record.Seed, OutputFolder = scratch, Force = true };
        try
        {
            Faults.Attributed(tasks.Registry, () => new Execution(new(config, home, tasks, [], record), again).Run());
            return true;
        }
        catch (Exception error) when (error is InputException or PluginException)
        {
            _differences.Add($"`{record.Name}` cannot be repeated: {error.Message.ReplaceLineEndings(" ")}");
            return false;
        }
    }

    // The task alone, under the model that it had.
    private static JsonObject ConfigOf(StudyTask task, TaskRecord record)
    {
        bool IsNeeded(string key) => Study.CommonKeys.ContainsKey(key) || key == task.Name || key == task.DependsOn;
        var needed = record.Config.Where(section => IsNeeded(section.Key));
        var config = new JsonObject(
            needed.Select(section => KeyValuePair.Create(section.Key, section.Value?.DeepClone()))
        );
        if (!task.ReplacesModel && record.Model is not null)
        {
            config["model"] = record.Model.DeepClone();
        }

        return config;
    }

    // A file that the task has learnt to write since is in no record, and is passed over.
    private void CompareOutputs(TaskRecord record, string scratch, Precision precision)
    {
        foreach (var (name, hash) in record.Outputs)
        {
            var recorded = _intactOutputs.Contains(name) ? Path.Combine(folder, name) : null;
            var agreement = RepeatedOutput.Compare(Path.Combine(scratch, name), hash, recorded, precision);
            if (agreement is null)
            {
                _differences.Add($"output '{name}' is different when `{record.Name}` is repeated.");
                continue;
            }

            var finding = agreement.IsExact ? $"the recorded {name} again" : $"{name} again to {precision.Digits}";
            _remarks.Add(
                $"`{record.Name}` gives {finding}{(agreement.HasNewColumns ? ", with new columns at the end" : "")}."
            );
        }
    }
}
