using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Report;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Core.Runs;

/// <summary>Brings the files and the manifest of a run folder up to date with the tasks of a run.</summary>
internal sealed class Ledger
{
    private readonly OutputFolder _folder;
    private readonly Manifest _earlier;
    private readonly IReadOnlyList<string> _inputs;
    private readonly bool _force;
    private readonly Manifest _manifest = new();
    private readonly List<TaskResult> _results = [];
    private readonly List<string> _pending = [];

    public Ledger(OutputFolder folder, Manifest earlier, IReadOnlyList<string> inputs, bool force)
    {
        (_folder, _earlier, _inputs, _force) = (folder, earlier, inputs, force);
        _manifest.Tasks.AddRange(earlier.Tasks);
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
            if (
                file.IsPrecious
                && !_force
                && _folder.PathOf(file.Name) is var path
                && File.Exists(path)
                && FilePaths.Sha256(path) != hashes[file.Name]
            )
            {
                throw new InputException(
                    "a different sample is already here. Replace it with --force, or write elsewhere with --out.",
                    FilePaths.Shown(path)
                );
            }
        }

        return hashes;
    }

    public void Add(TaskRecord record, TaskResult result)
    {
        if (
            _manifest[record.Name] is not { } old
            || old.State.ToJsonString() != record.State.ToJsonString()
            || !old.Inputs.SequenceEqual(record.Inputs)
        )
        {
            _manifest.Tasks.RemoveAll(other =>
                StudyTask.All.Any(later => later.Name == other.Name && later.DependsOn == record.Name)
            );
        }

        _manifest.Tasks.RemoveAll(other => other.Name == record.Name);
        _manifest.Tasks.Add(record with { Answer = result.Answer, Methods = string.Join(' ', result.MethodSentences) });
        _results.Add(result);
        _pending.Clear();
    }

    /// <summary>
    /// Puts the finished tasks' files in place, and removes earlier outputs that no longer belong with them.
    /// </summary>
    public void Commit()
    {
        _pending.ForEach(_folder.Unstage);
        if (_results.Count == 0)
        {
            return;
        }

        var report = _folder.PathOf(Manifest.ReportName);
        var earlier =
            _manifest.Tasks.Count > _results.Count
            && File.Exists(report)
            && FilePaths.Sha256(report) == _earlier.ReportHash
                ? File.ReadAllText(report)
                : null;
        _manifest.ReportHash = _folder.Stage(Manifest.ReportName, stream =>
            stream.Write(System.Text.Encoding.UTF8.GetBytes(ReportPage.Write(_manifest, _results, earlier)))
        );
        _folder.Stage(Manifest.FileName, stream => Manifest.WriteJson(stream, _manifest.ToJson()));

        // A file that the user has edited since is theirs, and stays.
        _folder.Commit([
            .. _earlier
                .Tasks.SelectMany(record => record.Outputs)
                .Where(output =>
                    !_manifest.Tasks.Exists(record => record.Outputs.ContainsKey(output.Key)) && !IsInput(output.Key)
                )
                .Where(output =>
                    File.Exists(_folder.PathOf(output.Key))
                    && FilePaths.Sha256(_folder.PathOf(output.Key)) == output.Value
                )
                .Select(output => output.Key),
        ]);
        _results.ForEach(result => result.Committed?.Invoke());
    }

    private bool IsInput(string name) =>
        File.Exists(_folder.PathOf(name))
        && _inputs
            .Select(FilePaths.Real)
            .Contains(
                FilePaths.Real(_folder.PathOf(name)),
                OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase
            );

    private void Protect(string name)
    {
        if (IsInput(name))
        {
            throw new InputException(
                "this file is an input of the study, and an output would overwrite it. Write elsewhere with --out.",
                FilePaths.Shown(_folder.PathOf(name))
            );
        }
    }
}
