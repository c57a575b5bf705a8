using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Sampling.Host.Comparison;

/// <summary>The jobs of one study on Slurm, through Slurm's own commands.</summary>
/// <remarks>
/// They go by a name and not by their ids, and their clusters are kept in a file, so that a command that lost its
/// terminal finds them again.
/// </remarks>
/// <param name="name">The name of the jobs, which no other study has.</param>
/// <param name="folder">Where their scripts and logs go.</param>
/// <param name="options">The user's arguments for <c>sbatch</c>.</param>
internal sealed partial class SlurmQueue(string name, string folder, IReadOnlyList<string> options)
{
    private const string OwnCluster = "";
    private const int UsualArraySize = 1001;
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    // One more than the greatest index that an array may have.
    private int? _arraySize;

    private string ClusterFile => Path.Combine(folder, "clusters");

    private string[] Clusters =>
        File.Exists(ClusterFile) ? [.. File.ReadAllLines(ClusterFile).Distinct()] : [OwnCluster];

    /// <summary>The log of one task.</summary>
    public string Log(int task) => Path.Combine(folder, $"shard-{task}.log");

    /// <summary>Submits some tasks in as few job arrays as Slurm allows, and returns their ids.</summary>
    /// <param name="script">The text of the script whose task is the array's index plus the given offset.</param>
    /// <param name="tasks">The tasks, in ascending order.</param>
    public List<string> Submit(Func<int, string> script, List<int> tasks)
    {
        var jobs = new List<string>();
        while (tasks.Count > 0)
        {
            var size = _arraySize ??= ConfiguredArraySize();
            var offset = tasks[0] / size * size;
            List<int> indices = [.. tasks.Select(task => task - offset).TakeWhile(index => index < size)];
            var (output, error) = Run("sbatch", Arguments(script(offset), offset, indices));
            if (output is not null)
            {
                jobs.Add(Remember(output));
                tasks = tasks[indices.Count..];
            }
            else if (indices[^1] > 0 && error.Contains("Invalid job array", StringComparison.OrdinalIgnoreCase))
            {
                // Another cluster has a limit of its own, and a site may hide its settings.
                _arraySize = (indices[^1] + 1) / 2;
            }
            else
            {
                throw new InputException($"Slurm refused the job: {error}");
            }
        }

        return jobs;
    }

    /// <summary>Whether each task in the queue is running; or null, with the reason, if Slurm did not answer.</summary>
    public (Dictionary<int, bool>? Running, string Error) Tasks()
    {
        Dictionary<int, bool> running = [];
        foreach (var cluster in Clusters)
        {
            var (output, error) = Run(
                "squeue",
                [.. Ours(cluster), "--noheader", "--all", "--array", "--format=%K %T %o"]
            );
            if (output is null)
            {
                return (null, error);
            }

            foreach (
                var task in output
                    .Split('\n')
                    .Select(line => QueuedTask().Match(line.Trim()))
                    .Where(match => match.Success)
            )
            {
                running[Number(task, "offset") + Number(task, "index")] = task.Groups["state"].Value != "PENDING";
            }
        }

        return (running, "");
    }

    /// <summary>Cancels every task, and returns null or else what the user should do.</summary>
    public string? Cancel()
    {
        string? Failure(string cluster) =>
            Run("scancel", Ours(cluster)) is (null, var error)
                ? $"the jobs could not be cancelled ({error}). Run `scancel {string.Join(' ', Ours(cluster))}`."
                : null;

        return Array.ConvertAll(Clusters, Failure).FirstOrDefault(failure => failure is not null);
    }

    private static int Number(Match match, string group) =>
        match.Groups[group] is { Success: true } found ? int.Parse(found.Value, CultureInfo.InvariantCulture) : 0;

    private static int ConfiguredArraySize()
    {
        string settings;
        try
        {
            settings = Run("scontrol", ["show", "config"]).Output ?? "";
        }
        catch (InputException)
        {
            return UsualArraySize;
        }

        var limits = ArrayLimit().Matches(settings).Select(match => Number(match, "limit"));
        return Math.Max(1, limits.DefaultIfEmpty(UsualArraySize).Min());
    }

    // The last field is the script, whose name holds the offset of its array.
    [GeneratedRegex(@"^(?<index>\d{1,9}) (?<state>\S+)( .*job-(?<offset>\d{1,9})\.sh$)?")]
    private static partial Regex QueuedTask();

    [GeneratedRegex(@"(MaxArraySize|max_array_tasks)\s*=\s*(?<limit>\d{1,9})")]
    private static partial Regex ArrayLimit();

    private string[] Ours(string cluster) =>
        [
            $"--name={name}",
            $"--user={Environment.UserName}",
            .. cluster == OwnCluster ? [] : new[] { $"--clusters={cluster}" },
        ];

    private string[] Arguments(string script, int offset, List<int> indices)
    {
        var path = Path.Combine(folder, $"job-{offset}.sh");
        File.WriteAllText(path, script);
        var isRun = indices[^1] - indices[0] == indices.Count - 1;

        // Slurm reads % in this path as a pattern, and has no way to write a backslash beside one, or to add the
        // offset. The script opens the shard's log too, so only Slurm's own remarks are then lost or kept apart.
        var log = folder.Contains('\\')
            ? "/dev/null"
            : $"{folder.Replace("%", "%%", StringComparison.Ordinal)}/{(offset == 0 ? "shard-" : $"slurm-{offset}+")}%a.log";
        return
        [
            .. options,
            "--parsable",
            $"--job-name={name}",
            $"--array={(isRun ? $"{indices[0]}-{indices[^1]}" : string.Join(',', indices))}",
            "--no-requeue",
            $"--output={log}",
            "--open-mode=append",
            path,
        ];
    }

    // sbatch ends with the job's id, and after a semicolon its cluster if that is not this machine's own.
    private string Remember(string output)
    {
        var answer = output.Trim().Split('\n')[^1].Split(';');
        var cluster = answer is [_, var named, ..] ? named.Trim() : OwnCluster;
        File.AppendAllLines(ClusterFile, [cluster]);
        return cluster == OwnCluster ? answer[0] : $"{answer[0]} on the cluster '{cluster}'";
    }

    private static (string? Output, string Error) Run(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectStandardInput = true,
        };

        // A user's own defaults for these commands could hide our jobs, or make a command wait.
        foreach (
            var variable in start
                .Environment.Keys.Where(key => key.Split('_')[0] is "SQUEUE" or "SCANCEL" || key == "SBATCH_WAIT")
                .ToList()
        )
        {
            start.Environment.Remove(variable);
        }

        try
        {
            using var process = Process.Start(start)!;
            process.StandardInput.Close();
            Task<string> output = process.StandardOutput.ReadToEndAsync(),
                error = process.StandardError.ReadToEndAsync();
            if (!process.WaitForExit(Patience))
            {
                process.Kill();
                return (null, $"{program} gave no answer in {Patience.TotalMinutes} minutes");
            }

            return (process.ExitCode == 0 ? output.Result : null, error.Result.Trim().ReplaceLineEndings(" "));
        }
        catch (Win32Exception)
        {
            throw new InputException(
                $"--slurm needs Slurm's command `{program}`, which is not on the PATH. Run this on a login node of the cluster, or use --shard with another scheduler."
            );
        }
    }
}
