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

    public CompareCommand(Session session, StudyTask task)
        : base(session, task.Name, task.Summary, task.Name) =>
        Array.ForEach<Option>([_shard, _slurm, _partition, _time, _memory, _sbatch, _retries], Add);

    protected override int Execute(ParseResult parsed, StudyRunner runner, string config, RunOptions options)
    {
        var (shard, slurm) = (parsed.GetValue(_shard), parsed.GetValue(_slurm));
        if (
            slurm is null
            && Array.Find<Option>([_partition, _time, _memory, _sbatch, _retries], option =>
                parsed.GetResult(option) is { Implicit: false }
            )
                is { } stray
        )
        {
            throw new InputException($"{stray.Name} is an option of --slurm. Add --slurm K, or leave it out.");
        }

        var configFolder = Path.GetDirectoryName(Path.GetFullPath(config))!;
        var folder = Path.GetFullPath(
            options.OutputFolder ?? Path.Combine(configFolder, "out", Path.GetFileNameWithoutExtension(config))
        );
        if (shard is not null)
        {
            var request = slurm is null
                ? new ShardRequest(Shard.Parse(shard), folder)
                : throw new InputException("give --shard or --slurm, not both.");
            runner.Run(
                ShardConfig(config, options),
                configFolder,
                options with
                {
                    Task = null,
                    OutputFolder = null,
                    TaskSettings = request,
                }
            );
            return ExitCodes.Done;
        }

        try
        {
            options = options with
            {
                Seed = options.Seed ?? UnfinishedSeed(runner, config, options, folder),
                TaskSettings = slurm is { } count ? OnCluster(parsed, count) : null,
            };
            return base.Execute(parsed, runner, config, options);
        }
        catch (LostTaskException error)
        {
            Session.Terminal.Fail(error.Message);
            return ExitCodes.Failed;
        }
    }

    // Shards share a folder and so keep no manifest there. Each fits the model for itself, as `run` would, and does no
    // other task.
    private static Node ShardConfig(string config, RunOptions options)
    {
        var root = YamlReader.Parse(YamlReader.ReadText(config), line => $"{config}:{line}");
        if (root is not MapNode)
        {
            return root;
        }

        var map = (MapNode)options.Settings.Aggregate(root, Overrides.Apply);
        return map.Find(CompareTask.TaskName) is null
            ? throw new InputException($"the config needs a `{CompareTask.TaskName}` section.", map.Place)
            : StudyTask
                .All.Where(task => !task.ReplacesModel && task.Name != CompareTask.TaskName)
                .Aggregate(map, (rest, task) => rest.Without(task.Name));
    }

    // A study without a seed resumes under the one that its stopped run made.
    private long? UnfinishedSeed(StudyRunner runner, string config, RunOptions options, string folder)
    {
        var journals = Directory.Exists(folder)
            ? Directory
                .GetFiles(folder, $"comparison-*{ShardRun.PartialExtension}")
                .Concat(Directory.GetDirectories(folder, "shards-*").Select(SlurmArray.JobFile))
                .ToList()
            : [];
        if (journals.Count == 0 || runner.Load(config, options) is not { Seed: null } study)
        {
            return null;
        }

        var seed = journals
            .OrderByDescending(File.GetLastWriteTimeUtc)
            .Select(Journal.HeaderOf)
            .FirstOrDefault(header =>
                header is not null
                && !JsonChanges
                    .Between("", header.Config[CompareTask.TaskName], study[CompareTask.TaskName]?.Json)
                    .Any()
            )
            ?.Seed;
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
        (string Name, string? Value)[] passed =
        [
            ("partition", parsed.GetValue(_partition)),
            ("time", parsed.GetValue(_time)),
            ("mem", parsed.GetValue(_memory)),
            ("cpus-per-task", $"{parsed.GetValue<int?>("--threads") ?? 1}"),
        ];
        return new(
            count is >= 1 and <= Shard.Most
                ? count
                : throw new InputException($"--slurm must be from 1 to {Shard.Most}."),
            (parsed.GetValue(_retries) ?? 2) is >= 0 and <= 100 and var retries
                ? retries
                : throw new InputException("--retries must be from 0 to 100."),
            [
                .. passed.Where(option => option.Value is not null).Select(option => $"--{option.Name}={option.Value}"),
                .. parsed.GetValue(_sbatch) ?? [],
            ],
            [.. (parsed.GetValue(Session.Plugins) ?? []).Select(Path.GetFullPath)]
        );
    }
}
