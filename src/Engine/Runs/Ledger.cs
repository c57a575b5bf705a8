using System.Text.Json.Nodes;

namespace Sampling.Engine;

/// <summary>Brings the files and the manifest of a run folder up to date with the tasks of a run.</summary>
internal sealed class Ledger
{
    private readonly OutputFolder _folder;
    private readonly StudyRun _run;
    private readonly double _readSeconds;
    private readonly Manifest _manifest = new();
    private readonly List<TaskResult> _results = [];
    private readonly JsonObject _config;
    private readonly string? _configPath;
    private readonly List<string> _pending = [];

    public Ledger(OutputFolder folder, StudyRun run, string? configPath, double readSeconds)
    {
        (_folder, _run, _configPath, _readSeconds, _config) = (folder, run, configPath, readSeconds, run.Study.Resolved(run.Seed));
        _manifest.Tasks.AddRange(run.Earlier.Tasks);
        Protect(Manifest.FileName);
        Protect(Manifest.ReportName);
    }

    /// <summary>Writes a task's files aside, and gives their hashes.</summary>
    public Dictionary<string, string> Stage(TaskResult result)
    {
        var hashes = new Dictionary<string, string>();
        foreach (var file in result.Files)
        {
            Protect(file.Name);
            _pending.Add(file.Name);
            hashes[file.Name] = _folder.Stage(file.Name, file.Write);
            if (file.IsPrecious && !_run.Options.Force && _folder.PathOf(file.Name) is var path && File.Exists(path) && FilePaths.Sha256(path) != hashes[file.Name])
            {
                throw new InputException("a different sample is already here. Replace it with --force, or write elsewhere with --out.", FilePaths.Shown(path));
            }
        }

        return hashes;
    }

    public void Add(StudyTask task, TaskResult result, Dictionary<string, string> outputs, JsonObject figures, double seconds)
    {
        var record = new TaskRecord
        {
            Name = task.Name,
            Seed = _run.Seed,
            Config = _config,
            Folder = FilePaths.Portable(_folder.Path, _run.Study.Folder),
            AbsoluteFolder = _run.Study.Folder,
            Inputs = _run.InputHashes("model", task.DependsOn, task.Name),
            Outputs = outputs,
            Plugins = _run.Registry.Plugins.Where(plugin => plugin.IsLoaded).ToDictionary(plugin => plugin.Name, plugin => plugin.Version!.ToString()),
            Model = _run.ResolvedModel,
            State = result.State,
            Diagnostics = figures,
            Warnings = result.Warnings,
            ReadSeconds = _readSeconds,
            Seconds = seconds,
        };
        if (_manifest[task.Name] is not { } old || old.State.ToJsonString() != record.State.ToJsonString() || !old.Inputs.SequenceEqual(record.Inputs))
        {
            _manifest.Tasks.RemoveAll(other => StudyTask.All.Any(later => later.Name == other.Name && later.DependsOn == task.Name));
        }

        _manifest.Tasks.RemoveAll(other => other.Name == task.Name);
        _manifest.Tasks.Add(record);
        _results.Add(result);
        _pending.Clear();
    }

    /// <summary>Puts the finished tasks' files in place, and removes earlier outputs that no longer belong with them.</summary>
    public void Commit()
    {
        _pending.ForEach(_folder.Unstage);
        if (_results.Count == 0)
        {
            return;
        }

        _folder.Stage(Manifest.FileName, stream => Manifest.WriteJson(stream, _manifest.ToJson()));

        // A file that the user has edited since is theirs, and stays.
        _folder.Commit([.. _run.Earlier.Tasks.SelectMany(record => record.Outputs)
            .Where(output => !_manifest.Tasks.Exists(record => record.Outputs.ContainsKey(output.Key)) && !IsInput(output.Key))
            .Where(output => File.Exists(_folder.PathOf(output.Key)) && FilePaths.Sha256(_folder.PathOf(output.Key)) == output.Value)
            .Select(output => output.Key)]);
    }

    private bool IsInput(string name) => File.Exists(_folder.PathOf(name)) && _run.Study.Inputs.Select(input => input.FullPath).Concat(_run.FrameFiles).Append(_configPath).OfType<string>()
        .Select(FilePaths.Real).Contains(FilePaths.Real(_folder.PathOf(name)), OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    private void Protect(string name)
    {
        if (IsInput(name))
        {
            throw new InputException("this file is an input of the study, and an output would overwrite it. Write elsewhere with --out.", FilePaths.Shown(_folder.PathOf(name)));
        }
    }
}
