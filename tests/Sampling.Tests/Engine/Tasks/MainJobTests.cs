using System.Security.Cryptography;

namespace Sampling.Tests.Engine.Tasks;

public sealed class MainJobTests : IDisposable
{
    private const string Meuse = "seed: 1\nframe: {path: meuse.csv, id: site, coordinates: [x, y]}\n";
    private readonly Scratch _scratch = new();

    public MainJobTests() => _scratch.CopyData("meuse.csv");

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void The_program_draws_the_Meuse_sample_and_prints_the_zinc_estimate()
    {
        var outcome = Scratch
            .Finish(_scratch.Program("run", Repository.Config("meuse.yaml"), "--out", _scratch.Out))
            .Ends(0, "zinc", "standard error", "95% interval", "local-mean");
        var (sample, total) = (_scratch.Csv("sample.csv"), _scratch.Csv("estimates.csv")[0]);
        Assert.StartsWith("warning: caution on 'zinc'. A few units", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(30, sample.Count);
        Assert.All(sample, row => Assert.Equal(30 / 155.0, row.Number("inclusion_probability"), 1e-15));
        Assert.Equal(sample.Sum(row => row.Number("zinc") * 155 / 30), total.Number("estimate"), 1e-8);

        // 2.04523 is the 0.975 quantile of t on 29 degrees of freedom.
        Scratch
            .Command("run", Repository.Config("meuse.yaml"), "--out", _scratch.Out, "--set", "estimate.interval=t")
            .Succeeds();
        total = _scratch.Csv("estimates.csv")[0];
        Assert.Equal(
            2.04523,
            (total.Number("upper") - total.Number("estimate")) / total.Number("standard_error"),
            1e-5
        );
    }

    [Fact]
    public void The_manifest_has_the_hashes_the_timings_and_only_the_plugins_in_use()
    {
        Scratch.Finish(_scratch.Program("run", Repository.Config("meuse.yaml"), "--out", _scratch.Out)).Succeeds();
        var manifest = _scratch.Json("manifest.json");
        static string Hash(string path) => Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(path)));
        Assert.Equal(Hash(Repository.Data("meuse.csv")), (string)manifest["inputs"]["data/meuse.csv"]);
        Assert.Equal(
            ["estimates.csv", "report.html", "sample.csv"],
            manifest["outputs"].AsObject().Select(output => output.Key).Order()
        );
        Assert.All(manifest["outputs"].AsObject(), output =>
            Assert.Equal(Hash(Path.Combine(_scratch.Out, output.Key)), (string)output.Value)
        );
        Assert.Equal(["read", "draw", "estimate"], manifest["timings"].AsObject().Select(timing => timing.Key));
        Assert.Equal(
            ["Sampling.Basic", "Sampling.Delimited", "Sampling.Estimators", "Sampling.Spatial", "Sampling.Statistics"],
            manifest["plugins"].AsObject().Select(plugin => plugin.Key).Order()
        );
        Assert.Equal("maximal", (string)manifest["config"]["draw"]["design"]["weights"]["type"]);
    }

    [Fact]
    public void Repeats_and_probabilities_go_to_their_files_at_any_thread_count()
    {
        const string Config =
            Meuse
            + "draw: {n: 10, repeat: 300, save-probabilities: true, design: {type: scps, probabilities: {type: pps, size: copper}}}";
        _scratch.Run("draw", Config, "--threads", "1").Succeeds();
        var alone = _scratch.Text("samples.csv");
        _scratch.Run("draw", Config, "--threads", "3").Succeeds();
        Assert.Equal(alone, _scratch.Text("samples.csv"));
        Assert.Equal(
            Enumerable.Repeat(10, 300),
            _scratch.Csv("samples.csv").CountBy(row => row["sample"]).Select(group => group.Value)
        );
        Assert.Equal(
            _scratch.Csv("sample.csv").Select(row => row["site"]),
            _scratch.Csv("samples.csv").Take(10).Select(row => row["site"])
        );
        Assert.Equal(10, _scratch.Csv("probabilities.csv").Sum(row => row.Number("inclusion_probability")), 1e-12);
    }

    [Fact]
    public void Without_a_seed_one_is_made_printed_and_recorded()
    {
        var outcome = _scratch.Run("draw", "frame: {units: 1000}\ndraw: {n: 5, design: srs}").Succeeds();
        var seed = _scratch.Json("manifest.json")["seed"].ToString();
        Assert.Contains($"seed: {seed}", outcome.Error, StringComparison.Ordinal);

        // The same sample needs no force.
        _scratch.Run("draw", "frame: {units: 1000}\ndraw: {n: 5, design: srs}", "--seed", seed).Succeeds();
        Assert.StartsWith("unit,inclusion_probability,weight\n", _scratch.Text("sample.csv"), StringComparison.Ordinal);
    }

    [Fact]
    public void Field_values_join_on_the_id_and_a_unit_without_one_is_named()
    {
        const string Config =
            Meuse + "draw: {n: 4, design: srs}\nestimate: {variables: [depth], observations: field.csv}";
        _scratch.Run("run", Config).IsRefused("there is no file", "study.yaml:4");
        var ids = _scratch.Csv("sample.csv").ConvertAll(row => row["site"]);
        _scratch.Write("field.csv", $"SITE;depth\n{ids[3]};1,5\n{ids[1]};2,5\n{ids[0]};3\n");
        _scratch.Run("estimate", Config).IsRefused($"'{ids[2]}'", "depth");
        File.AppendAllText(_scratch.PathOf("field.csv"), $"{ids[2]};1\n");
        _scratch.Run("estimate", Config).Succeeds();
        Assert.Equal(2, _scratch.Csv("estimates.csv")[1].Number("estimate"), 1e-12);
    }

    [Fact]
    public void Sorting_is_stable_and_numeric_and_keeps_the_row_numbers_as_ids()
    {
        _scratch.Write("f.csv", "k,name\n10,a\n9,b\n10,c\n2,d\n");
        _scratch.Run("draw", "frame: {path: f.csv, sort: [k]}\ndraw: {n: 4, design: srs}").Succeeds();
        Assert.Equal(["4d", "2b", "1a", "3c"], _scratch.Csv("sample.csv").Select(row => row["unit"] + row["name"]));
    }

    [Fact]
    public void A_frame_column_named_weight_is_kept_under_another_name()
    {
        _scratch.Write("f.csv", "weight\n70\n80\n");
        _scratch
            .Run("run", "frame: {path: f.csv}\ndraw: {n: 2, design: srs}\nestimate: {variables: weight}")
            .Ends(0, "frame_weight");
        Assert.Equal(
            ["70 1", "80 1"],
            _scratch.Csv("sample.csv").Select(row => $"{row["frame_weight"]} {row["weight"]}")
        );
        Assert.Equal(150, _scratch.Csv("estimates.csv")[0].Number("estimate"));
    }

    [Theory]
    [InlineData("id,size\na,1\nb,2\n", 3, "study.yaml:2", "n = 3 is more than the 2 units")]
    [InlineData("id,size\na,-1\nb,2\n", 1, "f.csv:2", "unit 'a' has the negative size -1")]
    [InlineData("id,size\na,1\n\nb,\n", 1, "f.csv:4", "unit 'b' has no value in column 'size'")]
    [InlineData("id,size\na,1\nb,2\na,3\n", 1, "f.csv:4: duplicate id 'a'", "f.csv:2")]
    [InlineData("id,size\na,1\n,2\n", 1, "f.csv:3", "no id")]
    [InlineData("id,size\r\na,1\r\nb,NaN\r\n", 1, "f.csv:3", "'NaN' in column 'size'")]
    [InlineData("id,size\n\"a\nb\",1\nc,1e999\n", 1, "f.csv:4", "'1e999' in column 'size'")]
    [InlineData("id,size\na,Infinity\n", 1, "f.csv:2", "not a finite number")]
    [InlineData("id,size\n", 1, "f.csv", "no units")]
    [InlineData("", 1, "f.csv", "empty")]
    public void A_bad_frame_is_refused_with_the_place_and_the_cause_and_nothing_is_written(
        string frame,
        int n,
        string place,
        string cause
    )
    {
        _scratch.Write("f.csv", frame);
        _scratch
            .Run(
                "draw",
                $"frame: {{path: f.csv, id: id}}\ndraw: {{n: {n}, design: {{type: scps, probabilities: {{type: pps, size: size}}}}}}"
            )
            .IsRefused(place, cause);
        Assert.False(Directory.Exists(_scratch.Out));
    }

    [Fact]
    public void Large_offsets_change_neither_the_sample_nor_the_standard_error()
    {
        (string Ids, double Error) Run(long offset, long level)
        {
            var random = new RandomSource(3);
            _scratch.Write(
                "f.csv",
                "x,y,v\n"
                    + string.Concat(
                        Enumerable
                            .Range(0, 300)
                            .Select(_ =>
                                $"{offset + random.Next(5000)},{offset + random.Next(5000)},{level + random.Next(100)}\n"
                            )
                    )
            );
            _scratch
                .Run(
                    "run",
                    "seed: 1\nframe: {path: f.csv, coordinates: [x, y]}\ndraw: {n: 30, design: scps}\nestimate: {variables: v}",
                    "--force"
                )
                .Succeeds();
            return (
                string.Join(' ', _scratch.Csv("sample.csv").Select(row => row["unit"])),
                _scratch.Csv("estimates.csv")[1].Number("standard_error")
            );
        }

        var (near, far) = (Run(0, 0), Run(10_000_000, 1_000_000_000));
        Assert.Equal(near.Ids, far.Ids);
        Assert.Equal(near.Error, far.Error, 1e-7);
    }

    [Fact]
    public void Plain_coordinates_that_look_like_degrees_get_a_warning_and_others_do_not()
    {
        _scratch.CopyData("quakes.csv");
        _scratch
            .Run("validate", "frame: {path: quakes.csv, coordinates: [long, lat]}")
            .Ends(0, "{longitude: long, latitude: lat}");
        Assert.Equal("", _scratch.Run("validate", Meuse).Succeeds().Error);
        Assert.Equal(
            "",
            _scratch
                .Run("validate", $"frame: {{path: '{Repository.Data("coalash.csv")}', coordinates: [x, y]}}")
                .Succeeds()
                .Error
        );
    }

    [Theory]
    [InlineData("meuse.csv", "scps")]
    [InlineData("quakes.csv", "longitude: long")]
    [InlineData("mu284.csv", "srs")]
    [InlineData("shewhart.csv", "srs")]
    public void Init_prints_a_config_that_runs(string data, string guess)
    {
        var config = Scratch.Command("init", Repository.Data(data)).Ends(0, guess).Output;
        _scratch.Run("run", config).Succeeds();
        Assert.True(_scratch.Csv("estimates.csv")[0].Number("standard_error") > 0);
    }

    [Fact]
    public void The_registry_is_listed_and_described()
    {
        var listed = System
            .Text.Json.Nodes.JsonNode.Parse(Scratch.Command("list", "designs", "--json").Succeeds().Output)
            .AsArray();
        Assert.All(listed, entry =>
            Assert.Equal(["kind", "id", "plugin", "summary"], entry.AsObject().Select(pair => pair.Key))
        );
        Assert.Contains(listed, entry =>
            (string)entry["id"] == "scps" && (string)entry["plugin"] == "Sampling.Spatial"
        );
        Scratch.Command("describe", "scps").Ends(0, "Grafström", "random-numbers", "maximal");
        Scratch.Command("describe", "lss").Ends(0, "linear-systematic");
        Scratch.Command("describe", "draw").Ends(0, "save-probabilities");
        Scratch.Command("describe", "scsp").IsRefused("Did you mean 'scps'?");
        Scratch.Command("drwa", "x.yaml").IsRefused("Did you mean 'draw'?");
        Scratch.Command("draw", "x.yaml", "--sed", "1").IsRefused("Did you mean '--seed'?");
        Scratch.Command("--help").Ends(0, "validate", "plugin");
        var stated = System.Xml.Linq.XDocument.Load(Path.Combine(Repository.Root, "Directory.Build.props"));
        Assert.Equal(
            stated.Descendants("Version").Single().Value,
            Scratch.Finish(_scratch.Program("--version")).Succeeds().Output.Trim()
        );
    }
}
