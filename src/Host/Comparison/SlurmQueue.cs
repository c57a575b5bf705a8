using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Sampling.Host.Comparison;

/// <summary>The jobs of one study on a Slurm cluster, through Slurm's own commands.</summary>
/// <remarks>
/// They go by a name and not by their ids, so that a command that lost its terminal finds them again.
/// </remarks>
/// <param name="name">The name of the jobs, which no other study has.</param>
/// <param name="folder">Where their logs go.</param>
/// <param name="options">The user's arguments for <c>sbatch</c>.</param>
internal sealed class SlurmQueue(string name, string folder, IReadOnlyList<string> options)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private string[] Ours => [$"--name={name}", $"--user={Environment.UserName}"];

    /// <summary>The log of one task.</summary>
    public string Log(int task) => Path.Combine(folder, $"shard-{task}.log");

    /// <summary>Submits some tasks as one job array, and returns its id.</summary>
    public string Submit(string script, IReadOnlyList<int> tasks)
    {
        var list = tasks[^1] - tasks[0] == tasks.Count - 1 ? $"{tasks[0]}-{tasks[^1]}" : string.Join(',', tasks);

        // Slurm reads % in this path as a pattern, and has no way to write a backslash beside one. The script opens the
        // log too, so only Slurm's own remarks are then lost.
        var log = folder.Contains('\\')
            ? "/dev/null"
            : $"{folder.Replace("%", "%%", StringComparison.Ordinal)}/shard-%a.log";
        var (output, error) = Run(
            "sbatch",
            [
                .. options,
                "--parsable",
                $"--job-name={name}",
                $"--array={list}",
                "--no-requeue",
                $"--output={log}",
                "--open-mode=append",
                script,
            ]
        );
        return output?.Trim().Split(';')[0] ?? throw new InputException($"Slurm refused the job: {error}");
    }

    /// <summary>Whether each task in the queue is running; or null, with the reason, if Slurm did not answer.</summary>
    public (Dictionary<int, bool>? Running, string Error) Tasks()
    {
        var (output, error) = Run("squeue", [.. Ours, "--noheader", "--all", "--array", "--format=%K %T"]);
        Dictionary<int, bool> running = [];
        foreach (var line in (output ?? "").Split('\n'))
        {
            if (
                line.Trim().Split(' ') is [var index, var state]
                && int.TryParse(index, CultureInfo.InvariantCulture, out var task)
            )
            {
                running[task] = state != "PENDING";
            }
        }

        return (output is null ? null : running, error);
    }

    /// <summary>Cancels every task, and returns null or else what the user should do.</summary>
    public string? Cancel() =>
        Run("scancel", Ours) is (null, var error)
            ? $"the jobs could not be cancelled ({error}). Run `scancel --name={name}`."
            : null;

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
