using System.Security.Cryptography;
using Sampling.Engine.Core.Auditing;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Tests.Engine.Core;

public sealed class VerifyTests : IDisposable
{
    private const string Config =
        "seed: 1\nframe: {path: meuse.csv, id: site, coordinates: [x, y]}\ndraw: {n: 12, design: scps}\nestimate: {variables: [zinc]}\n";
    private readonly Scratch _scratch = new();

    public VerifyTests()
    {
        _scratch.CopyData("meuse.csv");
        _scratch.Run("run", Config).Succeeds();
    }

    public void Dispose() => _scratch.Dispose();

    private Outcome Verify() => Scratch.Command("verify", _scratch.Out);

    private void Edit(string file, string from, string to) =>
        _scratch.Write(file, File.ReadAllText(_scratch.PathOf(file)).Replace(from, to, StringComparison.Ordinal));

    [Fact]
    public void A_run_verifies_after_its_study_moves_and_without_its_config()
    {
        using var elsewhere = new Scratch();
        File.Delete(_scratch.PathOf("study.yaml"));
        Directory.Move(_scratch.Out, elsewhere.PathOf("out"));
        Scratch.Command("verify", elsewhere.Out).Ends(0, "sample.csv", "estimates.csv", "agrees");
        File.Move(_scratch.PathOf("meuse.csv"), elsewhere.PathOf("meuse.csv"));
        Scratch.Command("verify", elsewhere.Out).Succeeds();
        File.Move(elsewhere.PathOf("meuse.csv"), _scratch.Write("far/meuse.csv", ""), overwrite: true);
        Scratch.Command("verify", elsewhere.Out).Ends(1, "input 'meuse.csv' is missing", "--inputs");
        Scratch.Command("verify", elsewhere.Out, "--inputs", _scratch.PathOf("far")).Succeeds();
    }

    [Theory]
    [InlineData("meuse.csv", "1022", "1023", "input 'meuse.csv' has changed")]
    [InlineData("out/estimates.csv", "zinc,,total,", "zinc,,total,1", "output 'estimates.csv' has changed")]
    [InlineData("out/report.html", "zinc", "gold", "output 'report.html' has changed")]
    [InlineData(
        "out/manifest.json",
        "\"seed\": 1",
        "\"seed\": 2",
        "output 'sample.csv' is different when `draw` is repeated"
    )]
    [InlineData("out/manifest.json", "\"type\": \"scps\"", "\"type\": \"gone\"", "`draw` cannot be repeated")]
    public void Verify_names_what_differs(string file, string from, string to, string finding)
    {
        Edit(file, from, to);
        Verify().Ends(1, finding, "does not agree");
    }

    [Fact]
    public void Another_plugin_version_is_named_and_agrees_if_the_results_do()
    {
        Edit(
            "out/manifest.json",
            $"\"Sampling.Spatial\": \"{Manifest.ProgramVersion}\"",
            "\"Sampling.Spatial\": \"0.9.0\""
        );
        Verify().Ends(0, "plugin 'Sampling.Spatial' was version 0.9.0");
    }

    [Fact]
    public void The_manifest_holds_each_plugins_hash_and_another_build_of_one_version_is_named()
    {
        var assembly = Path.Combine(Repository.PluginFolder, "Sampling.Spatial", "Sampling.Spatial.dll");
        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(assembly)));
        Assert.Equal(hash, (string)_scratch.Json("manifest.json")["plugin_hashes"]["Sampling.Spatial"]);
        Assert.DoesNotContain("another build", Verify().Succeeds().Output, StringComparison.Ordinal);

        Edit("out/manifest.json", hash, new('0', 64));
        Verify().Ends(0, "'Sampling.Spatial' is another build", $"was 000000000000, and is now {hash[..12]}");
    }

    [Fact]
    public void A_folder_without_a_sound_manifest_is_bad_input()
    {
        Scratch.Command("verify", _scratch.Folder).IsRefused("no manifest.json");
        Edit("out/manifest.json", "\"format_version\": 1", "\"format_version\": 2");
        Verify().IsRefused("later Sampling");
        _scratch.Write("out/manifest.json", "{\"format_version\": 1}");
        Verify().IsRefused("damaged");
    }

    [Fact]
    public void Tasks_that_ran_apart_with_other_settings_verify_and_share_one_report()
    {
        _scratch
            .Run("estimate", Config, "--set", "estimate.level=0.8", "--set", "estimate.variables=[lead]")
            .Succeeds();
        Verify().Succeeds();
        Assert.Contains("The frame and the sample", _scratch.Text("report.html"), StringComparison.Ordinal);
        Assert.Contains("80% interval", _scratch.Text("report.html"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_task_run_alone_uses_the_fit_of_an_earlier_run()
    {
        const string Fitted = Config + "fit: {variable: zinc, candidates: [exponential]}\n";
        _scratch.Run("run", Fitted, "--set", "estimate.estimator=blup").Succeeds();
        var together = _scratch.Text("estimates.csv");
        _scratch.Run("estimate", Fitted, "--set", "estimate.estimator=blup").Succeeds();
        Assert.Equal(together, _scratch.Text("estimates.csv"));
        Verify().Succeeds();
    }

    [Theory]
    [InlineData("range: 312.3456789012345", "range: 312.3467890123456", true, false)]
    [InlineData("range: 312.3456789012345", "range: 312.6456789012345", false, false)]
    [InlineData("nugget: 0", "nugget: 1.234567890123456E-09", true, false)]
    [InlineData("7,531.6123456789012", "7,531.6123456789123", true, true)]
    [InlineData("7,531.6123456789012", "8,531.6123456789012", false, false)]
    [InlineData("531.6123456789012,0", "531.6123456789012,-2.273736754432321E-13", true, true)]
    public void Fitted_values_agree_to_four_digits_and_others_to_nine(string then, string now, bool asFit, bool asOther)
    {
        var recorded = _scratch.Write("then.txt", then);
        bool Agrees(Precision precision) =>
            RepeatedOutput.Compare(_scratch.Write("now.txt", now), "", recorded, precision) is not null;
        Assert.Equal((asFit, asOther), (Agrees(Precision.OfFitting), Agrees(Precision.OfArithmetic)));
    }

    [Theory]
    [InlineData("draw.n=13", "`draw.n` was 12 and is now 13")]
    [InlineData("draw.design=srs", "`draw.design.type` was 'scps' and is now 'srs'")]
    [InlineData("draw.design.order=random", "`draw.design.order` was 'frame' and is now 'random'")]
    [InlineData("frame.sort=dist", "`frame.sort` was not given")]
    public void Estimate_refuses_a_sample_whose_design_has_changed(string setting, string change) =>
        _scratch.Run("estimate", Config, "--set", setting).IsRefused(change);

    [Fact]
    public void Estimate_refuses_a_sample_whose_frame_has_changed()
    {
        File.WriteAllLines(_scratch.PathOf("meuse.csv"), File.ReadAllLines(_scratch.PathOf("meuse.csv"))[..^1]);
        _scratch
            .Run("estimate", Config)
            .IsRefused("the content of 'meuse.csv' has changed", "had 155 units and now has 154");
    }

    [Fact]
    public void Field_values_may_be_typed_into_the_sample_but_its_units_may_not_change()
    {
        var lines = _scratch
            .Text("sample.csv")
            .Trim()
            .Split('\n')
            .Select((line, row) => line + (row == 0 ? ",depth" : ",2"))
            .ToList();
        _scratch.Write("out/sample.csv", string.Join('\n', lines));
        string[] field = ["--set", "estimate.observations=out/sample.csv", "--set", "estimate.variables=depth"];
        _scratch.Run("estimate", Config, field).Succeeds();
        Assert.Equal(310, _scratch.Csv("estimates.csv")[0].Number("estimate"), 1e-9);
        _scratch.Write("out/sample.csv", string.Join('\n', lines[..^1]));
        _scratch.Run("estimate", Config, field).IsRefused("units have changed since the draw");
    }
}
