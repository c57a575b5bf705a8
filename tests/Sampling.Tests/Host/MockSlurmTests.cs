namespace Sampling.Tests.Host;

/// <summary>What a one-node cluster cannot show, against scripts that follow the manual pages of Slurm's commands.</summary>
public sealed class MockSlurmTests : IDisposable
{
    // Each cluster's queue is a file. An array may have the indices 0 to 2, and no command says so.
    private const string Common = """
        #!/bin/bash
        cd "$(dirname "$0")/.."
        cluster=own
        for argument; do
          case $argument in
            --clusters=*) cluster=${argument#*=} ;;
            --array=*) range=${argument#*=} ;;
          esac
        done

        """;

    private const string Accept = """
        if [ "${range#*-}" -gt 2 ]; then
          echo "sbatch: error: Batch job submission failed: Invalid job array specification" >&2
          exit 1
        fi
        indices=$(seq "${range%-*}" "${range#*-}")
        echo "$range" >>accepted
        [ $cluster = own ] && echo 7 || echo "7;$cluster"

        """;

    private readonly Scratch _scratch = new();

    public MockSlurmTests()
    {
        _scratch.Write(
            "study.yaml",
            "{seed: 1, frame: {units: 20}, compare: {n: 4, variable: unit, strategies: [srs, lss]}}"
        );
        Mock("scontrol", "exit 1");
        Mock("scancel", "rm -f queue.$cluster");
        Mock("squeue", "[ $cluster = own ] || echo \"CLUSTER: $cluster\"; cat queue.$cluster 2>/dev/null; exit 0");
    }

    public void Dispose() => _scratch.Dispose();

    [NeedsProgram("bash")]
    public void Arrays_that_fit_are_watched_and_cancelled_on_the_cluster_that_sbatch_names()
    {
        Mock("sbatch", Accept + "for index in $indices; do echo \"$index PENDING $argument\" >>queue.$cluster; done");

        // Had the jobs been looked for elsewhere, they would have been submitted again before the fifth look.
        Mock(
            "squeue",
            """
            echo >>looks
            [ "$(wc -l <looks)" = 6 ] && kill -TERM $PPID
            [ $cluster = own ] || echo "CLUSTER: $cluster"
            cat queue.$cluster 2>/dev/null
            exit 0
            """
        );

        Compare("--slurm", "5", "--sbatch=--clusters=b", "--file-wait", "0").Ends(130, "7 on the cluster 'b'");

        Assert.Equal(["1-2", "0-2"], File.ReadAllLines(_scratch.PathOf("accepted")));
        Assert.Empty(Directory.GetFiles(_scratch.Folder, "queue.*"));
    }

    [NeedsProgram("bash")]
    public void A_result_that_shows_late_is_waited_for()
    {
        Mock("scontrol", "echo 'MaxArraySize            = 2'");
        Mock(
            "sbatch",
            Accept
                + """
                for index in $indices; do SLURM_ARRAY_TASK_ID=$index sh "$argument"; done
                mkdir -p unseen
                mv out/shards-*/*.results unseen
                """
        );
        Mock("squeue", "echo >>looks; [ \"$(wc -l <looks)\" = 7 ] && mv unseen/* out/shards-*/; exit 0");

        Compare("--slurm", "2").Succeeds();

        Assert.Equal(["1-1", "0-0"], File.ReadAllLines(_scratch.PathOf("accepted")));
        Assert.Equal(2, _scratch.Csv("comparison.csv").Count);
    }

    private void Mock(string command, string script)
    {
        var path = _scratch.Write($"bin/{command}", (Common + script).ReplaceLineEndings("\n"));
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
    }

    private Outcome Compare(params string[] arguments)
    {
        var start = _scratch.Program(["compare", "study.yaml", "--out", "out", .. arguments]);
        start.Environment["PATH"] = $"{_scratch.PathOf("bin")}{Path.PathSeparator}{start.Environment["PATH"]}";
        return Scratch.Finish(start);
    }
}
