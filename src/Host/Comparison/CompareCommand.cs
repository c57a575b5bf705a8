using System.CommandLine;
using Sampling.Engine;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Compare;
using Sampling.Engine.Tasks.Compare.Shards;

namespace Sampling.Host.Comparison;

/// <summary><c>compare</c>: here, as one shard, or on a Slurm cluster.</summary>
internal sealed class CompareCommand : StudyCommand
{
    private readonly Option<string> _shard = new("--shard")
    {
        Description = "Compute share I of K, from 1, for `merge` to join.",
        HelpName = "I/K",
    };
    private readonly Option<int?> _slurm = new("--slurm")
    {
        Description = "Compute K shards as a Slurm job array, and merge them. Each gets --threads CPUs, by default 1.",
        HelpName = "K",
    };
    private readonly Option<string> _partition = new("--partition")
    {
        Description = "With --slurm: the partition.",
        HelpName = "NAME",
    };
    private readonly Option<string> _time = new("--time")
    {
        Description = "With --slurm: each task's time limit, such as 2:00:00.",
        HelpName = "TIME",
    };
    private readonly Option<string> _memory = new("--memory", "--mem")
    {
        Description = "With --slurm: each task's memory, such as 4G.",
        HelpName = "SIZE",
    };
    private readonly Option<string[]> _sbatch = new("--sbatch")
    {
        Description = "With --slurm: a further argument, as in --sbatch=--account=survey. May be repeated.",
        HelpName = "ARG",
    };
    private readonly Option<int?> _retries = new("--retries")
    {
        Description = "With --slurm: how often a lost task is submitted again. By default 2.",
        HelpName = "N",
    };
    private readonly Option<int?> _fileWait = new("--file-wait")
    {
        Description = "With --slurm: how late the shared file system may show a file. By default 90.",
        HelpName = "SECONDS",
    };

    public CompareCommand(Session session, StudyTask task)
        : base(session, task.Name, task.Summary, task.Name) =>
        Array.ForEach<Option>([_shard, _slurm, _partition, _time, _memory, _sbatch, _retries, _fileWait], Add);

    protected override int Execute(ParseResult parsed, StudyRunner runner, string config, RunOptions options)
    {
        RefuseStrayOptions(parsed);
        var folder = Path.GetFullPath(options.OutputFolder ?? StudyRunner.DefaultFolder(config));
        if (parsed.GetValue(_shard) is { } shard)
        {
            var ofShard = new StudyRunner(Session.Tasks(parsed, new ShardWork(Shard.Parse(shard), folder)));
            ofShard.Run(
                ShardConfig(config, options, runner.Tasks),
                StudyRunner.FolderOf(config),
                options with
                {
                    Task = null,
                    OutputFolder = null,
                }
            );
            return ExitCodes.Done;
        }

        var seeded = options with { Seed = options.Seed ?? UnfinishedSeed(runner, config, options, folder) };
        if (parsed.GetValue(_slurm) is not { } count)
        {
            return base.Execute(parsed, runner, config, seeded);
        }

        try
        {
            return base.Execute(parsed, new(Session.Tasks(parsed, OnCluster(parsed, count))), config, seeded);
        }
        catch (LostTaskException error)
        {
            Session.Terminal.Fail(error.Message);
            return ExitCodes.Failed;
        }
    }

    // Shards share a folder and so keep no manifest there. Each fits the model for itself, as `run` would, and does no
    // other task.
    private static Node ShardConfig(string config, RunOptions options, TaskCatalog tasks)
    {
        var root = YamlReader.Parse(YamlReader.ReadText(config), line => $"{config}:{line}");
        if (root is not MapNode)
        {
            return root;
        }

        var map = (MapNode)options.Settings.Aggregate(root, Overrides.Apply);
        if (map.Find(CompareTask.TaskName) is null)
        {
            throw new InputException($"the config needs a `{CompareTask.TaskName}` section.", map.Place);
        }

        var others = tasks.All.Where(task => !task.ReplacesModel && task.Name != CompareTask.TaskName);
        return others.Aggregate(map, (rest, task) => rest.Without(task.Name));
    }

    /// <summary>The files that stopped runs left in a folder, the latest first.</summary>
    private static List<string> Journals(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return [];
        }

        var local = Directory.GetFiles(folder, $"comparison-*{ShardRun.PartialExtension}");
        var onCluster = Directory.GetDirectories(folder, "shards-*").Select(SlurmArray.JobFile);
        return [.. local.Concat(onCluster).OrderByDescending(File.GetLastWriteTimeUtc)];
    }

    private void RefuseStrayOptions(ParseResult parsed)
    {
        var onCluster = parsed.GetValue(_slurm) is not null;
        Option[] ofCluster = [_partition, _time, _memory, _sbatch, _retries, _fileWait];
        if (!onCluster && Array.Find(ofCluster, option => parsed.GetResult(option) is { Implicit: false }) is { } stray)
        {
            throw new InputException($"{stray.Name} is an option of --slurm. Add --slurm K, or leave it out.");
        }

        if (onCluster && parsed.GetValue(_shard) is not null)
        {
            throw new InputException("give --shard or --slurm, not both.");
        }
    }

    // A study without a seed resumes under the one that its stopped run made.
    private long? UnfinishedSeed(StudyRunner runner, string config, RunOptions options, string folder)
    {
        var journals = Journals(folder);
        if (journals.Count == 0 || runner.Load(config, options) is not { Seed: null } study)
        {
            return null;
        }

        bool IsOfThisStudy(ShardHeader header) =>
            !JsonChanges.Between("", header.Config[CompareTask.TaskName], study[CompareTask.TaskName]?.Json).Any();
        var seed = journals.Select(Journal.HeaderOf).OfType<ShardHeader>().FirstOrDefault(IsOfThisStudy)?.Seed;
        if (seed is not null)
        {
            Session.Terminal.Note(
                $"No seed was given, so the seed is {seed}, that of the unfinished run in this folder."
            );
        }

        return seed;
    }

    private SlurmArray OnCluster(ParseResult parsed, int count)
    {
        if (count is < 1 or > Shard.Most)
        {
            throw new InputException($"--slurm must be from 1 to {Shard.Most}.");
        }

        var retries = parsed.GetValue(_retries) ?? 2;
        if (retries is < 0 or > 100)
        {
            throw new InputException("--retries must be from 0 to 100.");
        }

        var fileWait = parsed.GetValue(_fileWait) ?? 90;
        if (fileWait < 0)
        {
            throw new InputException("--file-wait must be 0 or more seconds.");
        }

        (string Name, string? Value)[] passed =
        [
            ("partition", parsed.GetValue(_partition)),
            ("time", parsed.GetValue(_time)),
            ("mem", parsed.GetValue(_memory)),
            ("cpus-per-task", $"{parsed.GetValue<int?>("--threads") ?? 1}"),
        ];
        var arguments = passed
            .Where(option => option.Value is not null)
            .Select(option => $"--{option.Name}={option.Value}");
        var plugins = (parsed.GetValue(Session.Plugins) ?? []).Select(Path.GetFullPath);
        return new(count, retries, [.. arguments, .. parsed.GetValue(_sbatch) ?? []], [.. plugins])
        {
            FileWait = TimeSpan.FromSeconds(fileWait),
        };
    }
}
