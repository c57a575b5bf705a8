using System.Globalization;
using Sampling.Engine;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Compare;
using Sampling.Engine.Tasks.Compare.Shards;

namespace Sampling.Host.Comparison;

/// <summary>A shard whose task ended without a result more often than the user allows.</summary>
internal sealed class LostTaskException(string message) : Exception(message);

/// <summary>
/// Computes a study's shards as a Slurm job array. A shard is done when its file exists, whatever Slurm says of its
/// task.
/// </summary>
/// <param name="count">The number of shards.</param>
/// <param name="retries">How often a shard is submitted again.</param>
/// <param name="sbatch">Arguments for <c>sbatch</c>.</param>
/// <param name="plugins">The plugin folders that the command line named.</param>
internal sealed class SlurmArray(int count, int retries, IReadOnlyList<string> sbatch, IReadOnlyList<string> plugins)
    : IComparisonWork
{
    private const int MostSilences = 30;
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5),
        LongestPause = TimeSpan.FromSeconds(15);

    /// <summary>How late a shared file system may show a file that another machine has written.</summary>
    public required TimeSpan FileWait { get; init; }

    /// <summary>
    /// The file that tells the workers what to compute, so that a later edit of the config cannot reach them.
    /// </summary>
    public static string JobFile(string folder) => Path.Combine(folder, "study");

    /// <summary>The file in which a worker keeps the share of its shard that is done.</summary>
    public static string ProgressFile(string folder, int task) => Path.Combine(folder, $"shard-{task}.progress");

    /// <summary>A word that a POSIX shell reads as exactly this text.</summary>
    public static string Quote(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    public IReadOnlyList<Trial> Complete(ComparisonJob job, StudyRun run, TaskResult result)
    {
        var study = ShardHeader.Of(run, job.Layout, Shard.Whole);
        var folder = Dispatch(study, run.Folder!, run.Options);
        var trials = ShardSet.Read([folder], study).Trials;
        result.Committed = () => Discard(folder, run.Options);
        return trials;
    }

    /// <summary>Returns once every shard of the study is finished, with the folder that holds them.</summary>
    private string Dispatch(ShardHeader study, string outputFolder, RunOptions options)
    {
        var key = ShardHeader.Digest($"{study.Key()} {count} {string.Join(' ', study.Builds.Values)}");
        var folder = Path.Combine(outputFolder, $"shards-{key}");
        var queue = new SlurmQueue($"sampling-{ShardHeader.Digest(folder)}", folder, sbatch);
        if (queue.Tasks() is (null, var silence))
        {
            throw new InputException($"Slurm does not answer: {silence}");
        }

        Journal.WriteWhole(JobFile(folder), study, []);
        try
        {
            Watch(queue, folder, options);
            return folder;
        }
        catch (Exception error)
        {
            var failure = queue.Cancel();
            if (failure is not null || options.Cancellation.IsCancellationRequested)
            {
                options.OnNote?.Invoke(failure ?? "The jobs are cancelled. The same command goes on from here.");
            }

            // Ctrl-C also reaches a command of Slurm's that happens to be running, and makes it fail.
            if (error is not OperationCanceledException)
            {
                options.Cancellation.ThrowIfCancellationRequested();
            }

            throw;
        }
    }

    private string Script(string folder, int offset)
    {
        string[] command =
        [
            .. OwnProgram.Command,
            WorkerCommand.CommandName,
            .. plugins.SelectMany(plugin => new[] { "--plugins", plugin }),
            folder,
        ];
        string[] lines =
        [
            "#!/bin/sh",
            $"shard=$((SLURM_ARRAY_TASK_ID + {offset}))",
            "waited=0",
            $"until [ -r {Quote(JobFile(folder))} ] || [ $waited -ge {(int)FileWait.TotalSeconds} ]; do",
            "  sleep 1",
            "  waited=$((waited + 1))",
            "done",
            $"exec >>{Quote(folder)}/\"shard-$shard.log\" 2>&1",
            $"exec {string.Join(' ', command.Select(Quote))} \"$shard/{count}\" \"${{SLURM_CPUS_PER_TASK:-1}}\"",
        ];
        return string.Join('\n', lines) + '\n';
    }

    private void Watch(SlurmQueue queue, string folder, RunOptions options)
    {
        List<SlurmShard> shards = [.. Enumerable.Range(1, count).Select(task => new SlurmShard(task, queue.Log(task)))];
        var (pause, silences) = (FirstPause, 0);
        while (true)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var (running, error) = queue.Tasks();
            var finished = Directory.GetFiles(folder, "*.results").Select(Path.GetFileName).ToHashSet();
            var left = shards.FindAll(shard => !finished.Contains(new Shard(shard.Task, count).FileName()));

            // A worker still tidies up after its result appears.
            if (left.Count == 0 && running?.ContainsValue(true) != true)
            {
                return;
            }

            silences = running is null ? silences + 1 : 0;
            if (running is null && silences > MostSilences)
            {
                throw new LostTaskException(
                    $"Slurm no longer answers: {error} Finished work is kept, and the same command goes on from there."
                );
            }

            if (running is not null)
            {
                left.ForEach(shard => shard.Observe(isQueued: running.ContainsKey(shard.Task)));
                if (left.FindAll(shard => shard.IsDue(FileWait)) is [_, ..] due)
                {
                    Submit(queue, folder, due, options);
                    pause = FirstPause;
                }

                var done = count - left.Count;
                options.OnProgress?.Invoke(
                    $"{done} of {count} shards done, {running.Values.Count(state => state)} running",
                    (done + left.Sum(shard => Progress(folder, shard.Task))) / count
                );
            }

            // Short jobs are noticed soon, and long ones do not pester the scheduler.
            options.Cancellation.WaitHandle.WaitOne(pause);
            pause = pause * 1.1 < LongestPause ? pause * 1.1 : LongestPause;
        }
    }

    private void Submit(SlurmQueue queue, string folder, List<SlurmShard> shards, RunOptions options)
    {
        if (shards.Find(shard => shard.Submissions > retries) is { Task: var lost })
        {
            var tries = retries == 0 ? "1 try" : $"{retries + 1} tries";
            throw new LostTaskException(
                $"shard {lost} of {count} gave no result in {tries}. {WhereToLook(queue.Log(lost))} Finished "
                    + "work is kept, and the same command goes on from there."
            );
        }

        var again = shards.Exists(shard => shard.Submissions > 0);
        var tasks = shards.ConvertAll(shard => shard.Task);
        shards.ForEach(shard => shard.Submit());
        var jobs = queue.Submit(offset => Script(folder, offset), tasks);
        var named = $"{(jobs.Count == 1 ? "job" : "jobs")} {string.Join(", ", jobs)}";
        options.OnNote?.Invoke(
            again
                ? $"Lost {(tasks.Count == 1 ? "shard" : "shards")} {string.Join(", ", tasks)}: submitted again as {named}."
                : $"Submitted {tasks.Count} of {count} shards as {named}."
        );
    }

    // The results are in place, so a file that appears or is held open meanwhile must not fail the run.
    private static void Discard(string folder, RunOptions options)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (IOException)
        {
            options.OnNote?.Invoke($"{FilePaths.Shown(folder)} is still in use. It is no longer needed.");
        }
    }

    private static string WhereToLook(string log)
    {
        if (!File.Exists(log))
        {
            return "It left no log: check that the nodes can see the output folder.";
        }

        var last = File.ReadLines(log).LastOrDefault(SlurmShard.TellsOfError);
        return last is null ? $"See {FilePaths.Shown(log)}." : $"See {FilePaths.Shown(log)}, which says: {last}";
    }

    private static double Progress(string folder, int task)
    {
        var path = ProgressFile(folder, task);
        try
        {
            return
                File.Exists(path)
                && double.TryParse(File.ReadAllText(path), CultureInfo.InvariantCulture, out var share)
                ? share
                : 0;
        }
        catch (IOException)
        {
            return 0;
        }
    }
}
