using System.Globalization;

namespace Sampling.Tests.Plugins.Spatial;

public sealed class SpatialCommandTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("a,0,0,1,0.5,1\nb,1,0,1,0.5,0", 3, "scps", "n = 3 is more than")]
    [InlineData(
        "a,0,0,-1,0.5,1\nb,1,0,1,0.5,0",
        1,
        "{type: scps, probabilities: {type: pps, size: size}}",
        "unit 'a' has the negative size"
    )]
    [InlineData(
        "a,0,0,1,0.5,1\nb,1,0,,0.5,0",
        1,
        "{type: scps, probabilities: {type: pps, size: size}}",
        "unit 'b' has no value"
    )]
    [InlineData("a,0,0,1,0.5,1\na,1,0,1,0.5,0", 1, "scps", "'a'")]
    [InlineData("a,0,0,1,0.5,1\nb,1,,1,0.5,0", 1, "lpm2", "unit 'b' has no value")]
    [InlineData(
        "a,0,0,1,0.5,1\nb,1,0,1,50,0",
        1,
        "{type: scps, random-numbers: u}",
        "unit 'b' has the random number 50"
    )]
    [InlineData("a,0,0,1,0.5,1\nb,1,0,1,0.5,maybe", 1, "{type: grts, legacy: old}", "unit 'b' has 'maybe'")]
    [InlineData("a,0,0,1,0.5,1\nb,1,0,1,0.5,0", 1, "{type: scps, weights: {type: gaussian, sigma: 0}}", "sigma")]
    [InlineData("a,0,0,1,0.5,1\nb,1,0,1,0.5,0", 1, "{type: scps, legacy: {column: old, avoidance: 1}}", "avoidance")]
    [InlineData("a,0,0,1,0.5,1\nb,1,0,1,0.5,0", 1, "{type: cube, balance: []}", "balance")]
    public void Bad_input_is_refused_with_its_cause(string rows, int n, string design, string cause)
    {
        _scratch.Write("sites.csv", $"site,x,y,size,u,old\n{rows}\n");
        _scratch
            .Run(
                "draw",
                $"{{frame: {{path: sites.csv, id: site, coordinates: [x, y]}}, draw: {{n: {n}, design: {design}}}}}"
            )
            .IsRefused(cause);
    }

    [Fact]
    public void Grts_writes_its_order_and_its_reserve_and_can_be_estimated_from_later()
    {
        const string Config = """
            seed: 1
            frame: {path: meuse.csv, id: site, coordinates: [x, y]}
            draw: {n: 20, design: {type: grts, reserve: 7}}
            estimate: {variables: [zinc]}
            """;
        _scratch.CopyData("meuse.csv");
        _scratch.Run("draw", Config).Succeeds();
        _scratch.Run("estimate", Config).Succeeds();
        Assert.Equal(
            Enumerable.Range(1, 20),
            _scratch.Csv("sample.csv").Select(row => (int)row.Number("site_order")).Order()
        );
        Assert.Equal(
            27,
            _scratch.Csv("sample.csv").Concat(_scratch.Csv("reserve.csv")).DistinctBy(row => row["site"]).Count()
        );
        Assert.Equal("local-mean", _scratch.Csv("estimates.csv")[0]["variance_estimator"]);
    }

    [Theory]
    [InlineData("scps")]
    [InlineData("lpm2")]
    [InlineData("{type: local-cube, balance: [x, y, z]}")]
    public void An_indexed_frame_gives_the_same_sample_without_vector_instructions(string design)
    {
        var space = Layouts.Space("five-d", 4000);
        _scratch.Write(
            "sites.csv",
            "x,y,z\n"
                + string.Join(
                    '\n',
                    space
                        .Axes[0]
                        .Select(
                            (x, unit) =>
                                string.Create(
                                    CultureInfo.InvariantCulture,
                                    $"{x},{space.Axes[1][unit]},{space.Axes[2][unit]}"
                                )
                        )
                )
        );
        _scratch
            .Run(
                "draw",
                $"{{seed: 5, frame: {{path: sites.csv, coordinates: [x, y]}}, draw: {{n: 200, design: {design}}}}}"
            )
            .Succeeds();
        var plain = _scratch.Program("draw", "study.yaml", "--out", "plain", "--threads", "1");
        plain.Environment["DOTNET_EnableHWIntrinsic"] = "0";
        Scratch.Finish(plain).Succeeds();
        Assert.Equal(_scratch.Text("sample.csv"), _scratch.Text("../plain/sample.csv"));
        Assert.Equal(
            (double)_scratch.Json("manifest.json")["diagnostics"]["spatial_balance"],
            (double)_scratch.Json("../plain/manifest.json")["diagnostics"]["spatial_balance"]
        );
    }

    public void Dispose() => _scratch.Dispose();
}
