using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Sampling.Engine;

namespace Sampling.Tests.Engine;

/// <summary>The typed API draws and estimates what the command does.</summary>
public sealed class SamplingFrameTests : IDisposable
{
    private const string BySize = "probabilities: {type: pps, size: copper}";

    private static readonly Frame Meuse = Bundled.Frame("meuse.csv");

    private static readonly Dictionary<string, Func<SamplingFrame<int>, SamplingFrame<int>>> Designs = new()
    {
        ["srs"] = frame => frame,
        ["scps"] = frame => frame.SpreadOver(Column("x"), Column("y")),
        [$"{{type: sampford, {BySize}}}"] = frame => frame.ProportionalTo(Column("copper")),
        [$"{{type: lpm2, {BySize}}}"] = frame =>
            frame.SpreadOver(Column("x"), Column("y")).ProportionalTo(Column("copper")).WithDesign("lpm2"),
        ["{type: stratified, by: ffreq}"] = frame => frame.StratifiedBy(Column("ffreq")),
        ["{type: stratified, by: ffreq, minimum: 2, within: scps, allocation: {type: neyman, variable: lead}}"] =
            frame => frame.StratifiedBy(Column("ffreq"), Column("lead")).SpreadOver(Column("x"), Column("y")),
        ["{type: cube, balance: elev}"] = frame =>
            frame.WithNumbers("elev", Column("elev")).WithDesign("{type: cube, balance: elev}"),
    };

    private readonly Scratch _scratch = new();

    public static TheoryData<string> DesignNames => [.. Designs.Keys];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(DesignNames))]
    public void One_seed_gives_the_commands_sample_weights_and_estimates(string design)
    {
        _scratch.CopyData("meuse.csv");
        _scratch
            .Run(
                "run",
                $"seed: 7\nframe: {{path: meuse.csv, coordinates: [x, y]}}\ndraw: {{n: 30, design: {design}}}\nestimate: {{variables: zinc, by: soil}}"
            )
            .Succeeds();
        var sample = Designs[design]
            (SamplingFrame.Of(Enumerable.Range(0, Meuse.Count), Bundled.Registry))
            .Draw(30, seed: 7);

        Assert.Equal(
            _scratch
                .Csv("sample.csv")
                .Select(row => new Sampled<int>((int)row.Number("unit") - 1, row.Number("weight"))),
            sample
        );
        bool OnFirstSoil(int site) => Column("soil")(site) == 1;
        SurveyEstimate[] typed =
        [
            sample.Total(Column("zinc")),
            sample.Mean(Column("zinc")),
            sample.Total(Column("zinc"), OnFirstSoil),
            sample.Mean(Column("zinc"), OnFirstSoil),
        ];
        Assert.Equal(
            _scratch
                .Csv("estimates.csv")
                .Take(4)
                .Select(row =>
                    (row.Number("estimate"), row.Number("standard_error"), row.Number("lower"), row.Number("upper"))
                ),
            typed.Select(estimate => (estimate.Value, estimate.StandardError, estimate.Lower, estimate.Upper))
        );
    }

    [Fact]
    public void A_sampler_gives_the_commands_sample_from_the_stream_of_the_draw()
    {
        _scratch.Run("draw", "seed: 7\nframe: {units: 50}\ndraw: {n: 5, design: srs}").Succeeds();
        var units = Bundled.Sampler("srs", new FrameBuilder(50).Build(), 5).Draw(RandomSource.OfDraw(7)).Units;
        Assert.Equal(_scratch.Csv("sample.csv").Select(row => (int)row.Number("unit") - 1), units);
    }

    [Fact]
    public void Keys_that_print_alike_are_separate_strata()
    {
        object[] keys = [new(), new()];
        var sample = SamplingFrame
            .Of(Enumerable.Range(0, 100), Bundled.Registry)
            .StratifiedBy(unit => keys[unit < 98 ? 0 : 1])
            .Draw(6, seed: 1);
        Assert.Equal([new(98, 1), new(99, 1)], sample.TakeLast(2));
    }

    [Fact]
    public void An_estimate_without_a_variance_says_why()
    {
        var mean = SamplingFrame.Of([1.0, 2, 3], Bundled.Registry).Draw(1, seed: 1).Mean(value => value);
        Assert.True(double.IsNaN(mean.Lower));
        Assert.Contains("only one unit", mean.Caution, StringComparison.Ordinal);
    }

    [Fact]
    public void The_readmes_program_runs_on_the_bundled_plugins_and_its_interval_holds_the_total()
    {
        var source = File.ReadAllText(Path.Combine(Repository.Root, "tests/Examples/Invoices/Program.cs"));
        var readme = File.ReadAllText(Path.Combine(Repository.Root, "README.md"));
        Assert.Contains(
            Regex.Match(readme, "```csharp\n(.+?)```", RegexOptions.Singleline).Groups[1].Value.Trim() + "\n\ninternal",
            source,
            StringComparison.Ordinal
        );

        var start = new ProcessStartInfo("dotnet", [Path.Combine(Repository.Built("Invoices"), "Invoices.dll")]);
        var lines = Scratch.Finish(start).Succeeds().Output.Trim().Split('\n');
        var numbers = Regex
            .Matches(lines[^1], @"\d+")
            .Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))
            .ToList();
        Assert.Equal(60, lines.Count(line => line.Contains("stands for 15 invoices", StringComparison.Ordinal)));
        Assert.InRange(900 * 901 / 2, numbers[1], numbers[2]);
    }

    private static Func<int, double> Column(string name) => site => Meuse.Numbers(name)[site];
}
