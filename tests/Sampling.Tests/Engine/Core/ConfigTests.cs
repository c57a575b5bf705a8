using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using Json.Schema;
using Sampling.Engine;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Runs;

namespace Sampling.Tests.Engine.Core;

public sealed class ConfigTests : IDisposable
{
    private const string Sound = "seed: 5\nframe:\n  units: 50\ndraw:\n  n: 5\n  design: srs\n";
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void All_mistakes_are_reported_at_once_with_their_lines_and_the_nearest_names()
    {
        _scratch.CopyData("meuse.csv");
        var outcome = _scratch
            .Run(
                "validate",
                """
                sead: 1
                frame:
                  path: meuse.csv
                  coordinates: [x, yy]
                draw:
                  n: many
                  design:
                    type: scps
                    order: randon
                    weights: {type: gausian}
                    probabilities: {type: pps, sise: copper}
                estimate:
                  variables: [zinc]
                  level: 95
                """
            )
            .IsRefused(
                "study.yaml:1: unknown key 'sead'. Did you mean 'seed'?",
                "study.yaml:4: the frame has no column 'yy'. Did you mean 'y'?",
                "study.yaml:6: `n` must be a whole number, but is 'many'.",
                "study.yaml:9: `order` must be one of frame, random, but is 'randon'. Did you mean 'random'?",
                "study.yaml:10: unknown weight rule 'gausian'. Did you mean 'gaussian'?",
                "study.yaml:11: unknown key 'sise' in the probability rule 'pps'. Did you mean 'size'?",
                "study.yaml:14: `level` must be above 0 and below 1, but is 95."
            );
        Assert.Equal(7, outcome.Error.Trim().Split('\n').Length);
    }

    [Theory]
    [InlineData("frame:\n\tunits: 5\n", "study.yaml:2", "tab")]
    [InlineData(Sound + "  n: 6\n", "study.yaml:7", "given twice")]
    [InlineData("frame: {units: 5000}\ndraw:\n  design: srs\n  n: 1,000\n", "study.yaml:4", "thousands separator")]
    [InlineData("frame: {units: 5000}\ndraw:\n  design: srs\n  n: 1.000\n", "study.yaml:4", "thousands separator")]
    [InlineData("frame: {units: 5000}\ndraw: {design: srs, n: 1,000}\n", "study.yaml:2", "thousands separator")]
    [InlineData("frame:\n  path: \"C:\\data\\x.csv\"\n", "study.yaml:2", "single quotes")]
    [InlineData("frame: {units: 5\n", "study.yaml:", "not valid YAML")]
    [InlineData("version: 2\n" + Sound, "study.yaml:1", "version 1, not 2")]
    [InlineData("frame: !System.Diagnostics.Process {units: 5}\n", "study.yaml:1", "plain data")]
    [InlineData("frame: {path: f.docx}\n", "study.yaml:1", "`format`")]
    [InlineData("frame: {path: f.csv, sheet: 2}\n", "study.yaml:1", "unknown key 'sheet'")]
    [InlineData("frame: {units: 5}\ndraw: {n: 2}\n", "study.yaml:2", "needs `design`")]
    [InlineData("frame: {units: 5}\nestimate: {variables: unit}\n", "study.yaml:1", "needs a `draw` section")]
    [InlineData("frame: {units: 5}\n", "study.yaml:1", "no task")]
    [InlineData("", "study.yaml:1", "empty")]
    [InlineData("a: &a [*a]\n", "study.yaml:1", "no anchor")]
    public void A_faulty_config_gets_its_line_and_cause(string config, string place, string cause) =>
        _scratch.Run("run", config).IsRefused(place, cause);

    [Fact]
    public void A_config_gives_one_sample_however_it_is_saved()
    {
        _scratch.Run("draw", Sound).Succeeds();
        var windows = ("# Grafström\n" + Sound).ReplaceLineEndings("\r\n");
        byte[][] forms =
        [
            [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(windows)],
            [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(windows)],
            Encoding.Latin1.GetBytes(windows),
            Encoding.UTF8.GetBytes(
                "{\n\t\"seed\": 5,\n\t\"frame\": {\"units\": 50},\n\t\"draw\": {\"n\": 5, \"design\": "
                    + "{\"type\": \"srs\"}}\n}"
            ),
            Encoding.UTF8.GetBytes("---\nseed: 5\nframe: {units: 5e1}\ndraw: {<<: &base {n: 9, design: srs}, n: 5}\n"),
        ];

        // A different sample would be refused.
        Assert.All(forms, form =>
            Scratch.Command("draw", _scratch.Write("saved.yaml", form), "--out", _scratch.Out).Succeeds()
        );
    }

    [Fact]
    public void Settings_change_a_key_add_an_option_to_a_bare_id_and_are_blamed_for_their_mistakes()
    {
        _scratch
            .Run("draw", Sound, "--set", "draw.n=8", "--set", "draw.design=scps", "--set", "draw.design.order=random")
            .Succeeds();
        Assert.Equal(8, _scratch.Csv("sample.csv").Count);
        Assert.Equal("random", (string)_scratch.Json("manifest.json")["config"]["draw"]["design"]["order"]);
        _scratch.Run("draw", Sound, "--set", "draw.m=8").IsRefused("--set draw.m=8: unknown key 'm'");
        _scratch.Run("draw", Sound, "--set", "draw.n").IsRefused("key=value");
    }

    [Fact]
    public void Every_example_config_binds_again_from_its_resolved_form_and_fits_the_schema()
    {
        var schema = JsonSchema.FromText(Scratch.Command("schema").Succeeds().Output);
        var configs = Directory
            .GetFiles(Repository.Config(""), "*.yaml", SearchOption.AllDirectories)
            .Where(path =>
                !path.Contains(
                    $"{Path.DirectorySeparatorChar}out{Path.DirectorySeparatorChar}",
                    StringComparison.Ordinal
                )
            )
            .ToList();
        Assert.NotEmpty(configs);
        Assert.All(configs, path =>
        {
            var study = new StudyRunner(Bundled.Registry).Load(path, new());
            Assert.Empty(study.Problems);
            var again = new Study(Node.From(study.Resolved(1), null), study.Folder, study.Tasks, []);
            Assert.Equal(study.Resolved(1).ToJsonString(), again.Resolved(1).ToJsonString());
            Assert.True(schema.Evaluate(JsonNode.Parse(study.Resolved(1).ToJsonString())).IsValid, path);
        });
        bool Valid(string design) =>
            schema
                .Evaluate(
                    JsonNode.Parse(
                        $$$"""{"frame": {"path": "f.csv", "coordinates": ["x"]}, "model": {"mean": ["intercept"], "variance": 2}, "draw": {"design": {{{design}}} }}"""
                    )
                )
                .IsValid;
        Assert.True(Valid("\"lss\""));
        Assert.True(Valid("""{"type": "stratified", "by": "a", "within": {"type": "scps", "weights": "gaussian"}}"""));
        Assert.False(Valid("\"scsp\""));
        Assert.False(Valid("""{"type": "cluster"}"""));
        Assert.False(Valid("""{"type": "scps", "ordre": "random"}"""));
    }

    [Fact]
    public void A_mangled_config_ends_in_a_result_or_in_bad_input()
    {
        _scratch.CopyData("meuse.csv");
        const string Config = """
            seed: 1
            requires: {Sampling.Basic: "1.0"}
            frame: {path: meuse.csv, id: site, coordinates: [x, y], sort: [dist]}
            model:
              mean: [intercept, dist]
              variance: {scale: 2, size: copper}
              correlation: {type: exponential, range: 300}
            draw:
              n: 12
              design: &d
                type: stratified
                by: [soil]
                within: {type: scps, probabilities: {type: pps, size: copper}}
            estimate: {variables: [zinc], level: 0.9}
            """;
        string[] pieces =
        [
            "",
            " ",
            "\n",
            "\t",
            ":",
            ": ",
            "- ",
            ",",
            "[",
            "]",
            "{",
            "}",
            "[]",
            "{}",
            "\"",
            "'",
            "#",
            "*d",
            "&e ",
            "!",
            "? ",
            "|",
            "~",
            "null",
            "-1",
            "0",
            "1e308",
            ".nan",
            "true",
            "99999999999",
            "\0",
            "é",
            "\\",
            "%",
            "---\n",
            "<<: ",
            "x",
            "om",
            "srs",
        ];
        var words = System
            .Text.RegularExpressions.Regex.Split(Config, @"([\w.]+|\W)")
            .Where(word => word != "")
            .ToArray();
        Gen.Select(Gen.Int[0, words.Length - 1], Gen.OneOfConst(pieces))
            .Array[1, 3]
            .Sample(
                edits =>
                {
                    var mangled = (string[])words.Clone();
                    Array.ForEach(edits, edit => mangled[edit.Item1] = edit.Item2);
                    var outcome = Scratch.Command(
                        Bundled.Registry,
                        "validate",
                        _scratch.Write("study.yaml", string.Concat(mangled))
                    );
                    Assert.True(outcome.ExitCode is 0 or 2, $"{outcome.Error}\n{string.Concat(mangled)}");
                },
                seed: "0000000000B2",
                iter: 1500,
                threads: 1
            );
    }
}
