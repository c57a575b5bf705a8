using System.Diagnostics;
using Sampling.Engine;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks.Compare.Shards;

namespace Sampling.Tests.Host;

public sealed class ShardTests : IDisposable
{
    private const string Study = """
        seed: 11
        frame: {path: meuse.csv, id: site, coordinates: [x, y]}
        compare:
          n: [5, 12]
          variable: zinc
          replicates: 900
          strategies: [srs, lss, scps, {design: poisson, estimator: hajek}]
        """;

    private readonly Scratch _scratch = new();

    public ShardTests() => _scratch.CopyData("meuse.csv");

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    [InlineData(7, false)]
    public void Merged_shards_are_byte_for_byte_a_single_run_at_any_thread_count(int count, bool apart)
    {
        var single = Single(Study, "--threads", "3");
        string[] folders =
        [
            .. Enumerable
                .Range(1, count)
                .Select(index => Shard(Study, $"{index}/{count}", apart ? $"part {index}" : "parts", "--threads", "1"))
                .Distinct()
                .Reverse(),
        ];
        File.Delete(_scratch.PathOf("meuse.csv"));

        Scratch.Command(["merge", .. folders, "--out", _scratch.Out]).Succeeds();

        Assert.Equal(single, _scratch.Text("comparison.csv"));
        Assert.Equal(File.ReadAllText(_scratch.PathOf("single/intraclass.csv")), _scratch.Text("intraclass.csv"));
        Assert.Equal(
            FilePaths.Sha256(_scratch.PathOf("single/comparison.csv")),
            (string)_scratch.Json("manifest.json")["outputs"]["comparison.csv"]
        );
    }

    [Fact]
    public void Shards_under_a_model_merge_to_a_single_run_and_leave_other_tasks_alone()
    {
        const string Modelled = """
            seed: 3
            frame: {units: 30}
            model: {variance: 2, correlation: {type: ar1, phi: 0.5}}
            draw: {n: 3, design: srs}
            compare: {n: 6, replicates: 600, individual: true, strategies: [srs, {design: srs, estimator: blup}]}
            """;
        Shard(Modelled, "1/2", "parts");

        Scratch.Command("merge", Shard(Modelled, "2/2", "parts"), "--out", _scratch.Out).Succeeds();

        Assert.Equal(Single(Modelled), _scratch.Text("comparison.csv"));
        Assert.Equal(
            ["shard-1-of-2.results", "shard-2-of-2.results"],
            Directory.GetFileSystemEntries(_scratch.PathOf("parts")).Select(Path.GetFileName).Order()
        );
    }

    [Fact]
    public void Shards_fit_the_model_as_a_whole_run_does_and_their_merge_can_be_verified()
    {
        const string Fitted = """
            seed: 3
            frame: {path: meuse.csv, id: site, coordinates: [x, y]}
            fit: {variable: zinc, candidates: [{type: exponential}]}
            compare: {n: 6, replicates: 300, strategies: [srs, scps]}
            """;
        _scratch.Run("run", Fitted).Succeeds();
        Shard(Fitted, "1/2", "parts");

        Scratch.Command("merge", Shard(Fitted, "2/2", "parts"), "--out", _scratch.PathOf("merged")).Succeeds();

        Assert.Equal(_scratch.Text("comparison.csv"), File.ReadAllText(_scratch.PathOf("merged/comparison.csv")));
        Scratch.Command("verify", _scratch.PathOf("merged")).Succeeds();
    }

    [Fact]
    public void A_missing_repeated_foreign_or_damaged_shard_is_refused()
    {
        var small = Study.Replace("900", "20", StringComparison.Ordinal);
        string first = Shard(small, "1/2", "a"),
            second = Shard(small, "2/2", "b"),
            file = Path.Combine(second, "shard-2-of-2.results");
        void Refused(string phrase, params string[] others) =>
            Scratch.Command(["merge", first, .. others, "--out", _scratch.Out]).IsRefused(phrase);

        Refused("shard 2 of 2 is missing");
        Refused("shard 1/2 is repeated", second, Shard(small, "1/2", "again"));
        Refused("`seed` was 11 and is now 12", Shard(small, "2/2", "seed", "--seed", "12"));
        Refused(
            "`compare.variable` was 'zinc' and is now 'lead'",
            Shard(small, "2/2", "variable", "--set", "compare.variable=lead")
        );
        Refused("is one of 3 shards", Shard(small, "2/3", "count"));
        Refused("no such folder", _scratch.PathOf("nowhere"));
        File.AppendAllText(_scratch.PathOf("meuse.csv"), "\n");
        Refused("the contents of 'meuse.csv' differ", Shard(small, "2/2", "data"));
        var lines = File.ReadAllLines(file);
        File.WriteAllLines(file, lines[..^1]);
        Refused("damaged", second);
        File.WriteAllLines(
            file,
            lines.Select(line => line.Replace("\"weight\":20", "\"weight\":21", StringComparison.Ordinal))
        );
        Refused("damaged", second);
        Assert.False(Directory.Exists(_scratch.Out));
    }

    [Fact]
    public void A_finished_shard_is_not_repeated_and_one_of_another_study_is_replaced_only_by_force()
    {
        var small = Study.Replace("900", "20", StringComparison.Ordinal);
        _scratch.Run("compare", small, "--shard", "1/2").Ends(0, "is finished");
        _scratch.Run("compare", small, "--shard", "1/2").Ends(0, "already finished");
        _scratch.Run("compare", small, "--shard", "1/2", "--seed", "2").IsRefused("--force");
        _scratch.Run("compare", small, "--shard", "1/2", "--seed", "2", "--force").Ends(0, "is finished");
    }

    [Fact]
    public void A_stopped_study_resumes_under_its_own_seed_and_repeats_no_finished_block()
    {
        var config = _scratch.Write("study.yaml", Study.Replace("seed: 11", "", StringComparison.Ordinal));
        int Steps(long seed, string folder, int stopAfter)
        {
            using var stop = new CancellationTokenSource();
            var steps = 0;
            var stopped = Record.Exception(() =>
                new StudyRunner(Bundled.Registry).Run(
                    config,
                    new()
                    {
                        Seed = seed,
                        OutputFolder = folder,
                        Threads = 1,
                        Cancellation = stop.Token,
                        OnProgress = (_, _) => (++steps == stopAfter ? stop : null)?.Cancel(),
                    }
                )
            );
            Assert.Equal(stopAfter > 0, stopped is OperationCanceledException);
            return steps;
        }

        var whole = Steps(77, _scratch.PathOf("single"), 0);
        Steps(77, _scratch.PathOf("counted"), 20);
        Steps(77, _scratch.Out, 20);
        Assert.False(File.Exists(Path.Combine(_scratch.Out, "comparison.csv")));
        File.AppendAllText(
            Directory.GetFiles(_scratch.Out, "*.partial").Single(),
            "0123456789abcdef {\"trial\":5,\"ta"
        );

        // Five of the first 20 steps prepared a trial, and 15 were blocks.
        Assert.Equal(whole - 15, Steps(77, _scratch.PathOf("counted"), 0));
        Scratch.Command("compare", config, "--out", _scratch.Out).Ends(0, "the seed is 77", "finished 15 blocks");
        Assert.Equal(File.ReadAllText(_scratch.PathOf("single/comparison.csv")), _scratch.Text("comparison.csv"));
        Assert.Empty(Directory.GetFiles(_scratch.Out, "*.partial"));
    }

    [Fact]
    public void A_killed_process_keeps_the_work_that_it_had_saved()
    {
        var config = _scratch.Write(
            "study.yaml",
            Study
                .Replace("900", "200000000", StringComparison.Ordinal)
                .Replace("[srs, lss,", "[lss,", StringComparison.Ordinal)
        );
        string Until(Func<Process, string> watch)
        {
            var start = _scratch.Program("compare", config, "--out", _scratch.Out, "--threads", "1");
            start.RedirectStandardError = true;
            using var process = Process.Start(start);
            try
            {
                return watch(process);
            }
            finally
            {
                process.Kill();
                process.WaitForExit();
            }
        }

        bool HasSaved() =>
            Directory.Exists(_scratch.Out)
            && Directory.GetFiles(_scratch.Out, "*.partial") is [var file]
            && new FileInfo(file).Length > 0;
        Until(_ => SpinWait.SpinUntil(HasSaved, TimeSpan.FromMinutes(1)) ? "" : throw new TimeoutException());

        Assert.StartsWith("Resuming an earlier run", Until(process => process.StandardError.ReadLine()));
    }

    private string Single(string study, params string[] arguments)
    {
        Scratch
            .Command(["compare", _scratch.Write("study.yaml", study), "--out", _scratch.PathOf("single"), .. arguments])
            .Succeeds();
        return File.ReadAllText(_scratch.PathOf("single/comparison.csv"));
    }

    private string Shard(string study, string shard, string folder, params string[] arguments)
    {
        Scratch
            .Command([
                "compare",
                _scratch.Write("study.yaml", study),
                "--shard",
                shard,
                "--out",
                _scratch.PathOf(folder),
                .. arguments,
            ])
            .Succeeds();
        return _scratch.PathOf(folder);
    }
}
