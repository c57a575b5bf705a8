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

    // A shared file system may show a file some time after its task has left the queue.
    private const int PollsBeforeLost = 3;
    private static readonly TimeSpan FirstPause = TimeSpan.FromSeconds(0.5),
        LongestPause = TimeSpan.FromSeconds(15);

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
        result.Committed = () => Directory.Delete(folder, recursive: true);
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
        var script = Path.Combine(folder, "job.sh");
        File.WriteAllText(script, Script(folder));
        try
        {
            Watch(queue, script, folder, options);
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

    private string Script(string folder)
    {
        var program = Environment.ProcessPath!;
        string[] start =
            Path.GetFileNameWithoutExtension(program) == "dotnet"
                ? [program, typeof(SlurmArray).Assembly.Location]
                : [program];
        string[] command =
        [
            .. start,
            WorkerCommand.CommandName,
            .. plugins.SelectMany(plugin => new[] { "--plugins", plugin }),
            folder,
        ];
        return $"#!/bin/sh\nexec >>{Quote(folder)}/\"shard-$SLURM_ARRAY_TASK_ID.log\" 2>&1\n"
            + $"exec {string.Join(' ', command.Select(Quote))} \"$SLURM_ARRAY_TASK_ID/{count}\" "
            + "\"${SLURM_CPUS_PER_TASK:-1}\"\n";
    }

    private void Watch(SlurmQueue queue, string script, string folder, RunOptions options)
    {
        int[] submissions = new int[count + 1],
            absences = new int[count + 1];
        var (pause, silences) = (FirstPause, 0);
        while (true)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var (running, error) = queue.Tasks();
            var finished = Directory.GetFiles(folder, "*.results").Select(Path.GetFileName).ToHashSet();
            List<int> left =
            [
                .. Enumerable.Range(1, count).Where(task => !finished.Contains(new Shard(task, count).FileName())),
            ];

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
                left.ForEach(task => absences[task] = running.ContainsKey(task) ? 0 : absences[task] + 1);
                if (
                    left.FindAll(task => absences[task] >= (submissions[task] == 0 ? 1 : PollsBeforeLost))
                    is [_, ..] due
                )
                {
                    Submit(queue, script, due, submissions, options);
                    due.ForEach(task => absences[task] = 0);
                    pause = FirstPause;
                }

                var done = count - left.Count;
                options.OnProgress?.Invoke(
                    $"{done} of {count} shards done, {running.Values.Count(state => state)} running",
                    (done + left.Sum(task => Progress(folder, task))) / count
                );
            }

            // Short jobs are noticed soon, and long ones do not pester the scheduler.
            options.Cancellation.WaitHandle.WaitOne(pause);
            pause = pause * 1.1 < LongestPause ? pause * 1.1 : LongestPause;
        }
    }

    private void Submit(SlurmQueue queue, string script, List<int> tasks, int[] submissions, RunOptions options)
    {
        var lost = tasks.Find(task => submissions[task] > retries);
        if (lost > 0)
        {
            var tries = retries == 0 ? "1 try" : $"{retries + 1} tries";
            throw new LostTaskException(
                $"shard {lost} of {count} gave no result in {tries}. {WhereToLook(queue.Log(lost))} Finished "
                    + "work is kept, and the same command goes on from there."
            );
        }

        var again = tasks.Exists(task => submissions[task] > 0);
        var job = queue.Submit(script, tasks);
        tasks.ForEach(task => submissions[task]++);
        var noun = tasks.Count == 1 ? "shard" : "shards";
        options.OnNote?.Invoke(
            again
                ? $"Lost {noun} {string.Join(", ", tasks)}: submitted again as job {job}."
                : $"Submitted {tasks.Count} of {count} shards as job {job}."
        );
    }

    private static string WhereToLook(string log)
    {
        if (!File.Exists(log))
        {
            return "It left no log: check that the nodes can see the output folder.";
        }

        var last = File.ReadLines(log)
            .LastOrDefault(line => line.Contains("error", StringComparison.OrdinalIgnoreCase));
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
