using System.Text;
using Sampling.Engine.Analysis.Advising;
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
    private readonly TaskCatalog _tasks;
    private readonly IReadOnlyList<string> _inputs;
    private readonly bool _force;
    private readonly Manifest _manifest = new();
    private readonly List<TaskResult> _results = [];
    private readonly List<string> _pending = [];

    public Ledger(OutputFolder folder, Manifest earlier, TaskCatalog tasks, IReadOnlyList<string> inputs, bool force)
    {
        _folder = folder;
        _earlier = earlier;
        _tasks = tasks;
        _inputs = inputs;
        _force = force;
        _manifest.Tasks.AddRange(earlier.Tasks);
        ProtectInput(Manifest.FileName);
        ProtectInput(Manifest.ReportName);
    }

    /// <summary>Writes a task's files aside, and gives their hashes.</summary>
    public Dictionary<string, string> Stage(TaskResult result)
    {
        var hashes = new Dictionary<string, string>();
        foreach (var file in result.Files)
        {
            ProtectInput(file.Name);
            ProtectOtherTasks(file.Name, result.Task);
            _pending.Add(file.Name);
            hashes[file.Name] = _folder.Stage(file.Name, file.Write);
            if (file.IsPrecious && !_force && HashOf(file.Name) is { } present && present != hashes[file.Name])
            {
                throw Refusal(
                    "a different sample is already here. Replace it with --force, or write elsewhere with --out.",
                    file.Name
                );
            }
        }

        return hashes;
    }

    public void Add(TaskRecord record, TaskResult result)
    {
        if (!LeavesDependentsValid(record))
        {
            _manifest.Tasks.RemoveAll(other => _tasks[other.Name]?.DependsOn == record.Name);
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

        var report = ReportPage.Write(
            _tasks.InOrder(_manifest.Tasks),
            name => _tasks[name]?.Prominence ?? 1,
            _results,
            EarlierReport()
        );
        _manifest.ReportHash = _folder.Stage(Manifest.ReportName, stream =>
            stream.Write(Encoding.UTF8.GetBytes(report))
        );
        _folder.Stage(Manifest.FileName, stream => Manifest.WriteJson(stream, _manifest.ToJson()));
        _folder.Commit(ObsoleteOutputs());
        _results.ForEach(result => result.Committed?.Invoke());
    }

    private bool LeavesDependentsValid(TaskRecord record) =>
        _manifest[record.Name] is { } old
        && old.State.ToJsonString() == record.State.ToJsonString()
        && old.Inputs.SequenceEqual(record.Inputs);

    /// <summary>The folder's report, if some of its sections are to be kept and it is as we wrote it.</summary>
    private string? EarlierReport()
    {
        var keepsSections = _manifest.Tasks.Count > _results.Count;
        return keepsSections && HashOf(Manifest.ReportName) is { } hash && hash == _earlier.ReportHash
            ? File.ReadAllText(_folder.PathOf(Manifest.ReportName))
            : null;
    }

    // A file that the user has edited since is theirs, and stays.
    private List<string> ObsoleteOutputs()
    {
        // A first run has none, and need not compile the query.
        if (_earlier.Tasks.Count == 0)
        {
            return [];
        }

        bool IsStillUsed(string name) =>
            _manifest.Tasks.Exists(record => record.Outputs.ContainsKey(name)) || IsInput(name);
        return
        [
            .. _earlier
                .Tasks.SelectMany(record => record.Outputs)
                .Where(output => !IsStillUsed(output.Key) && HashOf(output.Key) == output.Value)
                .Select(output => output.Key),
        ];
    }

    private string? HashOf(string name) =>
        File.Exists(_folder.PathOf(name)) ? FilePaths.Sha256(_folder.PathOf(name)) : null;

    private bool IsInput(string name)
    {
        var path = _folder.PathOf(name);
        var sameFile = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        return File.Exists(path) && _inputs.Select(FilePaths.Real).Contains(FilePaths.Real(path), sameFile);
    }

    private void ProtectInput(string name)
    {
        if (IsInput(name))
        {
            throw Refusal(
                "this file is an input of the study, and an output would overwrite it. Write elsewhere with --out.",
                name
            );
        }
    }

    private void ProtectOtherTasks(string name, string task)
    {
        if (
            _manifest.Tasks.Find(other =>
                other.Name != task && other.Outputs.Keys.Contains(name, StringComparer.OrdinalIgnoreCase)
            ) is
            { } owner
        )
        {
            throw Refusal(
                $"this file is an output of `{owner.Name}`, and `{task}` would overwrite it. "
                    + "Run them into separate folders with --out.",
                name
            );
        }
    }

    private InputException Refusal(string message, string name) => new(message, FilePaths.Shown(_folder.PathOf(name)));
}
