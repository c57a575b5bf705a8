using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using Sampling.Engine;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Tasks.Compare;
using Sampling.Engine.Tasks.Compare.Shards;

namespace Sampling.Host.Comparison;

/// <summary>What each task of a job array runs. It is not for users, and is hidden from the help.</summary>
internal sealed class WorkerCommand : Command
{
    public const string CommandName = "compare-worker";

    public WorkerCommand(Session session)
        : base(CommandName, "Compute one shard for `compare --slurm`.")
    {
        Argument<string> folder = new("DIR"),
            shard = new("SHARD");
        Argument<int> threads = new("THREADS");
        Array.ForEach<Argument>([folder, shard, threads], Add);
        Hidden = true;
        SetAction(parsed =>
            Work(
                session,
                parsed,
                parsed.GetRequiredValue(folder),
                Shard.Parse(parsed.GetRequiredValue(shard)),
                parsed.GetValue(threads)
            )
        );
    }

    private static int Work(Session session, ParseResult parsed, string folder, Shard shard, int threads)
    {
        var job = SlurmArray.JobFile(folder);
        var study = Journal.HeaderOf(job)
            ?? throw new InputException(
                "the study's file is missing or damaged. Every node must see the output folder.",
                job
            );
        var terminal = session.Terminal;
        var runner = new StudyRunner(session.Tasks(parsed, new ShardWork(shard, folder, study)));
        var sinceWritten = Stopwatch.StartNew();
        runner.Run(
            Node.From(study.Config, job),
            study.Folder,
            new()
            {
                Task = CompareTask.TaskName,

                Threads = Math.Max(1, threads),
                Cancellation = terminal.Cancellation,
                OnNote = terminal.Note,
                OnResult = terminal.Show,
                OnProgress = (_, share) =>
                {
                    if (sinceWritten.Elapsed.TotalSeconds >= 2)
                    {
                        sinceWritten.Restart();
                        WriteProgress(SlurmArray.ProgressFile(folder, shard.Index), share);
                    }
                },
            }
        );
        return ExitCodes.Done;
    }

    private static void WriteProgress(string path, double share)
    {
        try
        {
            File.WriteAllText(path, share.ToString("F3", CultureInfo.InvariantCulture));
        }
        catch (IOException)
        {
            // The file is being read, and the next write will do.
        }
    }
}
