using System.Security.Cryptography;
using System.Text.Json.Nodes;
using Sampling.Engine;

namespace Sampling.Tests.Engine.Core;

/// <summary>
/// A run is recorded with the first version of some components, and then opened with versions whose defaults have been
/// corrected.
/// </summary>
public sealed class CorrectionTests : IDisposable
{
    private static readonly ComponentRegistry Before = Bundled.With(options =>
        options.AddComponent<OldDesign>().AddComponent<OldEstimator>()
    );
    private static readonly ComponentRegistry After = Bundled.With(options =>
        options.AddComponent<NewDesign>().AddComponent<NewEstimator>()
    );

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // The design takes the units 1 and 2 of 10, each with the probability `chance`. Its estimator adds `shift`.
    private double Total => _scratch.Csv("estimates.csv").First(row => row["statistic"] == "total").Number("estimate");

    [Fact]
    public void A_record_that_predates_a_key_is_repeated_with_its_former_value()
    {
        Run(Before, "run").Succeeds();
        Assert.Equal(3 / 0.5, Total);
        Verify().Succeeds();
    }

    [Fact]
    public void A_new_run_takes_the_corrected_defaults_and_records_them()
    {
        Run(After, "run").Succeeds();
        Assert.Equal((3 / 0.25) + 100, Total);
        var manifest = _scratch.Json("manifest.json");
        Assert.Equal(0.25, (double)manifest["config"]["draw"]["design"]["chance"]);
        Assert.Equal("100", (string)manifest["tasks"]["estimate"]["defaults"]["estimator/shifted/shift"]);
        Verify().Succeeds();
    }

    [Theory]
    [InlineData("two-units")]
    [InlineData("{type: two-units, chance: 0.5}")]
    public void An_estimate_today_keeps_the_probabilities_of_an_old_draw(string design)
    {
        Run(Before, "draw").Succeeds();
        Run(After, "estimate", design).Succeeds();
        Assert.Equal((3 / 0.5) + 100, Total);
        Verify().Succeeds();
    }

    [Fact]
    public void A_value_that_the_old_draw_cannot_have_had_is_refused()
    {
        Run(Before, "draw").Succeeds();
        Run(After, "estimate", "{type: two-units, chance: 0.1}")
            .IsRefused("`draw.design.chance` was 0.5 and is now 0.1");
    }

    [Fact]
    public void New_columns_at_the_end_and_new_files_agree()
    {
        RecordSample("unit,note\n1,\"a,b\nc\"\n2,d\n");
        Verify().Ends(0, "sample.csv again, with new columns at the end");
    }

    [Theory]
    [InlineData("unit,note\n1,\"a,b\nc\"\n2,e\n")]
    [InlineData("unit,note\n1,\"a,b\nc\"\n")]
    [InlineData("unit,weight\n1,4\n2,4\n")]
    public void New_columns_do_not_hide_a_change_in_the_recorded_ones(string recorded)
    {
        RecordSample(recorded);
        Verify().Ends(1, "output 'sample.csv' is different");
    }

    /// <summary>
    /// Draws, and then makes the folder that of a program which wrote this sample.csv and no other file.
    /// </summary>
    private void RecordSample(string text)
    {
        _scratch.Write("frame.csv", "unit,note\n1,\"a,b\nc\"\n2,d\n3,e\n");
        var config = _scratch.Write(
            "study.yaml",
            "{seed: 1, frame: frame.csv, draw: {design: two-units, save-probabilities: true}}"
        );
        Scratch.Command(After, "draw", config, "--out", _scratch.Out).Succeeds();
        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(_scratch.Write("out/sample.csv", text))));
        var manifest = _scratch.Json("manifest.json");
        foreach (var outputs in (JsonNode[])[manifest["outputs"], manifest["tasks"]["draw"]["outputs"]])
        {
            outputs["sample.csv"] = hash;
            outputs.AsObject().Remove("probabilities.csv");
        }

        _scratch.Write("out/manifest.json", manifest.ToJsonString());
    }

    private Outcome Run(ComponentRegistry registry, string command, string design = "two-units")
    {
        var config =
            $"seed: 1\nframe: {{units: 10}}\ndraw: {{design: {design}}}\nestimate: {{variables: [unit], statistics: [total]}}";
        return Scratch.Command(registry, command, _scratch.Write("study.yaml", config), "--out", _scratch.Out);
    }

    private Outcome Verify() => Scratch.Command(After, "verify", _scratch.Out);

    [Component("two-units")]
    internal sealed class OldDesign : IDesign
    {
        public ISampler Prepare(DesignContext context) => new TwoUnits(context.Frame.Count, 0.5);
    }

    [Component("two-units")]
    internal sealed class NewDesign(NewDesign.Options options) : IDesign
    {
        public sealed record Options([Formerly("0.5")] double Chance = 0.25);

        public ISampler Prepare(DesignContext context) => new TwoUnits(context.Frame.Count, options.Chance);
    }

    [Component("shifted")]
    internal sealed class OldEstimator : IEstimator
    {
        public IPreparedEstimator Prepare(EstimationContext context) =>
            new Shifted(context.RequireExpectedCounts()[0], 0);
    }

    [Component("shifted")]
    internal sealed class NewEstimator(NewEstimator.Options options) : IEstimator
    {
        public sealed record Options([Formerly("0")] int Shift = 100);

        public IPreparedEstimator Prepare(EstimationContext context) =>
            new Shifted(context.RequireExpectedCounts()[0], options.Shift);
    }

    private sealed class TwoUnits(int units, double chance) : ISampler, IInclusionProbabilities
    {
        public SamplerTraits Traits => new() { Estimator = "shifted" };

        public ImmutableArray<double> InclusionProbabilities { get; } = [.. Enumerable.Repeat(chance, units)];

        public Sample Draw(RandomSource random) => new([0, 1]);
    }

    private sealed class Shifted(double chance, int shift) : IPreparedEstimator
    {
        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
        {
            ImmutableArray<double> terms = [.. values.ToArray().Select(value => value / chance)];
            return new(terms.Sum() + shift, terms);
        }
    }
}
