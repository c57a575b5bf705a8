using System.Diagnostics;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Tests.Engine.Core;

public sealed class NothingLostTests : IDisposable
{
    private const string Config =
        "seed: 1\nframe: {units: 500}\ndraw: {n: 100, design: srs, save-probabilities: true}\nestimate: {variables: [unit]}\n";
    private readonly Scratch _scratch = new();
    private readonly Dictionary<string, string> _before;

    public NothingLostTests()
    {
        _scratch.Run("run", Config).Succeeds();
        _before = Files();
    }

    public void Dispose() => _scratch.Dispose();

    private Dictionary<string, string> Files() =>
        Directory
            .GetFiles(_scratch.Out)
            .Where(path => Path.GetFileName(path) != ".lock")
            .ToDictionary(Path.GetFileName, File.ReadAllText);

    [Fact]
    public void A_different_sample_replaces_the_first_only_by_force_and_takes_its_estimates_away()
    {
        _scratch.Run("run", Config, "--seed", "2").IsRefused("sample.csv", "--force");
        Assert.Equal(_before, Files());
        _scratch.Run("draw", Config, "--seed", "2", "--force", "--set", "draw.save-probabilities=false").Succeeds();
        Assert.Equal(
            ["manifest.json", "report.html", "sample.csv"],
            Directory.GetFileSystemEntries(_scratch.Out).Select(Path.GetFileName).Order()
        );
        Scratch.Command("verify", _scratch.Out).Succeeds();
    }

    [Fact]
    public void A_second_run_on_one_folder_is_refused()
    {
        using (new OutputFolder(_scratch.Out))
        {
            Scratch
                .Finish(_scratch.Program("run", "study.yaml", "--out", "out", "--seed", "2", "--force"))
                .IsRefused("another run");
        }

        Assert.Equal(_before, Files());
    }

    [Fact]
    public void A_process_killed_while_it_writes_leaves_the_earlier_result()
    {
        var start = _scratch.Program(
            "run",
            "study.yaml",
            "--out",
            "out",
            "--seed",
            "2",
            "--force",
            "--set",
            "draw.repeat=2000000000"
        );
        start.RedirectStandardError = true;
        using var process = Process.Start(start);
        var partial = Path.Combine(_scratch.Out, ".staged", "samples.csv");
        SpinWait.SpinUntil(() => process.HasExited || File.Exists(partial), TimeSpan.FromMinutes(2));
        process.Kill();
        process.WaitForExit();
        Assert.True(File.Exists(partial));
        Assert.Equal(_before, Files());
        _scratch.Run("run", Config).Succeeds();
        Assert.Empty(Directory.GetDirectories(_scratch.Out));
    }

    [Fact]
    public void A_commit_that_was_cut_short_is_finished_by_whoever_comes_next()
    {
        // The state after the commit's rename, with one file of the new result in place.
        Scratch
            .Command("run", _scratch.PathOf("study.yaml"), "--out", _scratch.PathOf("next"), "--seed", "2")
            .Succeeds();
        File.Move(_scratch.PathOf("next/sample.csv"), Path.Combine(_scratch.Out, "sample.csv"), overwrite: true);
        Directory.Move(_scratch.PathOf("next"), Path.Combine(_scratch.Out, ".committed"));
        Scratch.Command("verify", _scratch.Out).Succeeds();
        Assert.Equal(2, (int)_scratch.Json("manifest.json")["seed"]);
    }

    [NeedsProgram("bash")]
    public void A_write_that_finds_no_room_leaves_the_earlier_result()
    {
        // A limit on the size of files fails a write as a full disk does. The runtime's own double mapping of code
        // would pass it too.
        var start = _scratch.Program(
            "run",
            "study.yaml",
            "--out",
            "out",
            "--seed",
            "2",
            "--force",
            "--set",
            "draw.repeat=5000"
        );
        var limited = new ProcessStartInfo(
            "bash",
            ["-c", "trap '' XFSZ; ulimit -f 200; exec \"$@\"", "-", start.FileName, .. start.ArgumentList]
        )
        {
            WorkingDirectory = _scratch.Folder,
            Environment = { ["DOTNET_EnableWriteXorExecute"] = "0" },
        };
        Scratch.Finish(limited).IsRefused("cannot write", "Earlier results are intact");
        Assert.Equal(_before, Files());
        Assert.Empty(Directory.GetDirectories(_scratch.Out));
    }

    [Fact]
    public void An_output_never_overwrites_an_input_even_by_force_or_through_a_link()
    {
        _scratch
            .Run("draw", "frame: {path: out/sample.csv}\ndraw: {n: 2, design: srs}", "--force")
            .IsRefused("is an input");
        File.CreateSymbolicLink(_scratch.PathOf("link.csv"), Path.Combine(_scratch.Out, "probabilities.csv"));
        _scratch
            .Run("draw", "frame: {path: link.csv}\ndraw: {n: 2, design: srs, save-probabilities: true}", "--force")
            .IsRefused("is an input");
        Assert.Equal(_before, Files());
    }

    [Fact]
    public void Formulas_and_markup_stay_text_everywhere_and_such_ids_still_join()
    {
        string[] ids =
        [
            "=1+1",
            "'=1+1",
            "@SUM(A1)",
            "-2+3",
            "-5",
            "<script>alert(1)</script>",
            "a,\"b\"",
            "\u001b[31m",
        ];
        const string Name = "=<script>\u001b_{x}";
        _scratch.Write(
            "f.csv",
            $"id,{Name},x\n"
                + string.Concat(
                    ids.Select(
                        (id, row) => $"\"{id.Replace("\"", "\"\"", StringComparison.Ordinal)}\",{row + 1},{row % 3}\n"
                    )
                )
        );
        const string Quoted = "\"=<script>\\e_{x}\"";
        const string Hostile =
            $"frame: {{path: f.csv, id: id, coordinates: [{Quoted}, x]}}\ndraw: {{n: 8, design: srs}}\nestimate: {{variables: [{Quoted}], by: id}}";
        _scratch.Run("draw", Hostile, "--force").Succeeds();
        Assert.Equal(
            ["'=1+1", "''=1+1", "'@SUM(A1)", "'-2+3", "-5", .. ids[5..]],
            _scratch.Csv("sample.csv").Select(row => row["id"])
        );
        var outcome = _scratch.Run("estimate", Hostile).Succeeds();
        Assert.Equal(
            ("'" + Name, 36),
            (_scratch.Csv("estimates.csv")[0]["variable"], _scratch.Csv("estimates.csv")[0].Number("estimate"))
        );
        Assert.DoesNotContain('\u001b', outcome.Output + outcome.Error);
        Assert.DoesNotContain("<script", _scratch.Text("report.html"), StringComparison.Ordinal);
        Assert.Contains("&lt;script&gt;", _scratch.Text("report.html"), StringComparison.Ordinal);
    }
}
