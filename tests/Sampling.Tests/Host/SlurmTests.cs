using System.Diagnostics;
using System.Globalization;

namespace Sampling.Tests.Host;

/// <summary>A test that needs the cluster of <c>.ci/slurm</c>, and is skipped anywhere else.</summary>
public sealed class SlurmFactAttribute : FactAttribute
{
    public SlurmFactAttribute() =>
        Skip = Environment.GetEnvironmentVariable("SAMPLING_TEST_SLURM") is null
            ? "Run .ci/slurm to test against Slurm."
            : null;
}

[Trait("Category", "Slurm")]
public sealed class SlurmTests : IDisposable
{
    // Names that would break, or run a command, if the job script or sbatch read them as anything but text.
    private const string Awkward = "it's a \"study\" $(touch oops) `touch oops`; 100%j";
    private readonly Scratch _scratch = new();
    private readonly List<Process> _started = [];
    private readonly string _config,
        _out;

    public SlurmTests()
    {
        _scratch.Write($"{Awkward}/meuse.csv", File.ReadAllBytes(Repository.Data("meuse.csv")));
        _out = _scratch.PathOf($"{Awkward}/out");
        _config = _scratch.Write(
            $"{Awkward}/study.yaml",
            """
            seed: 4
            frame: {path: meuse.csv, id: site, coordinates: [x, y]}
            compare: {n: [5, 30], variable: zinc, replicates: 200000, strategies: [lss, scps]}
            """
        );
    }

    public void Dispose()
    {
        foreach (var process in _started)
        {
            process.Kill();
            process.Dispose();
        }

        // Only this test's jobs, which are those that work in its folder.
        string[] Jobs() =>
            [
                .. Queue("%i %Z")
                    .Where(line => line.Contains(_scratch.Folder, StringComparison.Ordinal))
                    .Select(line => line.Split(' ')[0]),
            ];
        Array.ForEach(Jobs(), job => Scratch.Finish(new("scancel", [job])));
        Await(() => Jobs().Length == 0);
        _scratch.Dispose();
    }

    [SlurmFact]
    public void A_task_killed_midway_is_retried_and_the_merged_file_is_that_of_a_single_run()
    {
        var driver = Start(
            "--slurm",
            "2",
            "--file-wait",
            "2",
            "--partition",
            "test",
            "--time",
            "7",
            "--memory",
            "900M",
            "--sbatch=--comment=two words"
        );
        AwaitSavedWork(driver, 2);
        var task = Queue("%K|%i|%P|%l|%m|%k")
            .Single(line => line.StartsWith("2|", StringComparison.Ordinal))
            .Split('|');
        Slurm("scancel", "--signal=KILL", "--full", task[1]);

        End(driver).Ends(0, "Lost shard 2");

        Assert.Equal(["test", "7:00", "900M", "two words"], task[2..]);
        AssertSameAsSingleRun();
        Assert.Empty(Directory.GetFiles(_scratch.Folder, "oops", SearchOption.AllDirectories));
        Assert.Empty(Directory.GetDirectories(_out));
    }

    [SlurmFact]
    public void An_interrupt_cancels_the_jobs_and_the_same_command_resumes()
    {
        var driver = Start("--slurm", "3");
        AwaitSavedWork(driver, 1);
        Slurm("sh", "-c", $"kill -TERM {driver.Id.ToString(CultureInfo.InvariantCulture)}");
        End(driver).Ends(130, "The jobs are cancelled");
        Await(() => Queue("%i").Length == 0);
        Assert.Empty(Directory.GetFiles(Shards, "shard-3-*"));
        Assert.Contains("CANCELLED", File.ReadAllText(Path.Combine(Shards, "shard-1.log")), StringComparison.Ordinal);

        driver = Start("--slurm", "3");
        Await(() =>
            File.ReadAllText(Path.Combine(Shards, "shard-1.log"))
                .Contains("Resuming an earlier run", StringComparison.Ordinal)
        );

        // A command that dies without a word leaves its jobs running, and the next one takes them over.
        driver.Kill();
        driver.WaitForExit();
        Assert.DoesNotContain("Submitted", End(Start("--slurm", "3")).Succeeds().Error, StringComparison.Ordinal);
        AssertSameAsSingleRun();
    }

    [SlurmFact]
    public void A_worker_with_another_build_of_a_plugin_refuses_and_is_retried_only_so_often()
    {
        var plugin = _scratch.PathOf("other/Sampling.Spatial");
        foreach (var file in Directory.GetFiles(Path.Combine(Repository.PluginFolder, "Sampling.Spatial")))
        {
            _scratch.Write(
                Path.Combine(plugin, Path.GetFileName(file)),
                [
                    .. File.ReadAllBytes(file),
                    .. file.EndsWith("Spatial.dll", StringComparison.Ordinal) ? new byte[1] : [],
                ]
            );
        }

        var outcome = End(Start("--slurm", "1", "--retries", "1", $"--sbatch=--export=ALL,SAMPLING_PLUGINS={plugin}"));

        outcome.Ends(1, "no result in 2 tries", "does not match", "the plugin 'Sampling.Spatial'");
        Assert.False(File.Exists(Path.Combine(_out, "comparison.csv")));
    }

    [SlurmFact]
    public void A_job_that_Slurm_refuses_is_bad_input() =>
        End(Start("--slurm", "2", "--partition", "nowhere")).IsRefused("Slurm refused the job", "partition");

    private string Shards => Directory.GetDirectories(_out, "shards-*").Single();

    private static string Slurm(string program, params string[] arguments) =>
        Scratch.Finish(new(program, arguments)).Succeeds().Output;

    private static string[] Queue(string format) =>
        Slurm("squeue", "--noheader", "--array", $"--format={format}")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static void Await(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(50))
        {
            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(2), "The cluster did not get there in two minutes.");
        }
    }

    private static Outcome End(Process process)
    {
        Task<string> output = process.StandardOutput.ReadToEndAsync(),
            error = process.StandardError.ReadToEndAsync();
        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(5)), "The command did not end in five minutes.");
        return new(process.ExitCode, output.Result, error.Result);
    }

    private void AwaitSavedWork(Process driver, int shard) =>
        Await(() =>
            driver.HasExited
                ? throw new InvalidOperationException($"The command ended early: {End(driver)}")
                : Directory.Exists(_out)
                    && Directory.GetFiles(_out, $"shard-{shard}-*.partial", SearchOption.AllDirectories) is [var file]
                    && new FileInfo(file).Length > 0
        );

    private Process Start(params string[] arguments)
    {
        var start = _scratch.Program(["compare", _config, "--out", _out, .. arguments]);
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        _started.Add(Process.Start(start));
        return _started[^1];
    }

    private void AssertSameAsSingleRun()
    {
        Scratch.Command("compare", _config, "--out", _scratch.Out).Succeeds();
        Assert.Equal(
            File.ReadAllBytes(Path.Combine(_scratch.Out, "comparison.csv")),
            File.ReadAllBytes(Path.Combine(_out, "comparison.csv"))
        );
    }
}
