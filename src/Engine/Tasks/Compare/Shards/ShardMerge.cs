using System.Diagnostics;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Results;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Compare.Shards;

/// <summary>
/// Writes the results of a study from its shards alone, with the manifest of the single run that gives the same files.
/// </summary>
internal static class ShardMerge
{
    public static TaskResult Write(ShardSet shards, string outputFolder, TaskCatalog tasks, Action<string>? onWarning)
    {
        var (clock, study) = (Stopwatch.StartNew(), shards.Header);
        using var folder = new OutputFolder(outputFolder);
        var ledger = new Ledger(
            folder,
            Manifest.Read(folder.Path),
            tasks,
            [.. study.Inputs.Keys.Select(input => Path.GetFullPath(input, study.Folder))],
            force: false
        );
        var (result, diagnostics) = (
            new TaskResult(CompareTask.TaskName) { Heading = tasks[CompareTask.TaskName]!.Heading },
            new RunDiagnostics(onWarning)
        );
        diagnostics.Record("shards", study.Shard.Count);
        ComparisonResult.Describe(study.Layout, shards.Trials, result, diagnostics);
        (result.Warnings, var figures) = diagnostics.Take();
        var record = new TaskRecord
        {
            Name = CompareTask.TaskName,
            Seed = study.Seed,
            Config = study.Config,
            Folder = FilePaths.Portable(folder.Path, study.Folder),
            AbsoluteFolder = study.Folder,
            Inputs = study.Inputs,
            Outputs = ledger.Stage(result),
            Plugins = study.Plugins ?? [],
            PluginHashes = study.PluginHashes ?? [],
            Defaults = study.Defaults ?? [],
            Model = study.Config["model"],
            Diagnostics = figures,
            Warnings = result.Warnings,
            Seconds = clock.Elapsed.TotalSeconds,
        };
        ledger.Add(record, result);
        ledger.Commit();
        return result;
    }
}
