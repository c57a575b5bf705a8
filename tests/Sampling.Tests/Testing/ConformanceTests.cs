using System.Security.Cryptography;
using Sampling.Testing;

namespace Sampling.Tests.Testing;

/// <summary>The checker itself. <c>.ci/run</c> has it check the bundled plugins.</summary>
public sealed class ConformanceTests
{
    private static readonly Lazy<Dictionary<string, Verdict>> Planted = new(() =>
        Conformance
            .Check(
                Path.Combine(Repository.Built("Test.Faulty"), "Test.Faulty.dll"),
                new() { UseDefaultFolders = false }
            )
            .ToDictionary(verdict => verdict.Id)
    );

    [Theory]
    [InlineData("wrong-pairs", "joint probabilities: those of unit 1 with the others sum to")]
    [InlineData("pairs-3-percent-off", "joint probabilities: those of unit 1 with the others sum to")]
    [InlineData("pairs-off-both-ways", "joint probabilities: taken together")]
    [InlineData("seeded-by-hash-code", "the same results in another process")]
    [InlineData("seeded-by-static-random", "the same results in another process")]
    [InlineData("first-hundred", "the units after the first 100 should give a sample 55 rows on average, but gave 0")]
    [InlineData("tenth-contributions", "standard errors of about the right size")]
    [InlineData("tripled-contributions", "standard errors of about the right size")]
    [InlineData("scaled-variance", "standard errors of about the right size")]
    [InlineData("by-kernel", "positive definiteness")]
    [InlineData("unseeded", "the same sample from the same seed")]
    [InlineData("repeats-a-unit", "is in it twice")]
    [InlineData("one-short", "where the design promises")]
    [InlineData("off-the-frame", "outside the frame")]
    [InlineData("shared-buffer", "thread safety")]
    [InlineData("fails-on-a-census", "Nothing is left out")]
    [InlineData("throws-when-built", "No licence")]
    [InlineData("lists-a-stranger", "the list of samples")]
    [InlineData("biased", "unbiasedness")]
    [InlineData("other-weights", "weights that agree with the estimate")]
    [InlineData("too-wide", "unbiasedness")]
    [InlineData("lopsided", "symmetry")]
    [InlineData("indefinite", "positive definiteness")]
    [InlineData("divides-by-distance", "finite weights")]
    [InlineData("half-weights", "weights that sum to 1")]
    public void A_planted_fault_is_found_and_is_the_only_finding(string id, string finding) =>
        Assert.Contains(finding, Assert.Single(Planted.Value[id].Faults), StringComparison.Ordinal);

    [Fact]
    public void The_same_design_without_a_fault_passes() => Assert.Empty(Planted.Value["sound"].Faults);

    [Fact]
    public void Probabilities_that_are_five_percent_off_are_found() =>
        Assert.Contains(Planted.Value["five-percent-off"].Faults, fault =>
            fault.StartsWith("inclusion probabilities: unit 1 is stated to have 0.2625", StringComparison.Ordinal)
        );

    [Fact]
    public void A_failure_names_its_case_and_line() =>
        Assert.Matches(@"\(case 2, .*checks\.yaml:2; a regular frame", Planted.Value["scaled-variance"].Faults[0]);

    // Over 1,000 samples the ratio has a standard error of 0.022, and the coverage one of 0.007.
    [Fact]
    public void An_exact_variance_is_measured_as_right()
    {
        var verdict = Planted.Value["right-contributions"];
        Assert.Empty(verdict.Faults);
        Assert.Equal(2, verdict.Measures.Count);
        Assert.All(verdict.Measures, measure =>
        {
            Assert.InRange(measure.StandardErrorRatio, 0.92, 1.08);
            Assert.InRange(measure.Coverage, 0.92, 0.975);
        });
        Assert.InRange(Planted.Value["tenth-contributions"].Measures[0].StandardErrorRatio, 0.092, 0.108);
    }

    [Fact]
    public void A_kind_that_the_plugin_declares_is_taken_on_trust()
    {
        var verdict = Planted.Value["triangle"];
        Assert.Empty(verdict.Held.Concat(verdict.Faults));
        Assert.Contains(
            "no checks for the kind 'kernel'",
            Assert.Single(verdict.TakenOnTrust),
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData(11, 5, true)]
    [InlineData(12, 4, false)]
    [InlineData(7, 6, false)]
    public void The_design_for_large_frames_has_the_probabilities_of_the_listed_one(int units, int n, bool equal)
    {
        var listed = new ListedSampler(units, n, equal);
        Assert.Null(
            new JointIdentities(listed, new OddsSampler(units, n, equal), units).Disagreement([.. listed.Support()])
        );
    }

    [Fact]
    public void The_report_holds_the_hash_the_claims_and_what_was_taken_on_trust()
    {
        using var scratch = new Scratch();
        var folder = scratch.Install("Acme.Weights");
        var assembly = Path.Combine(folder, "Acme.Weights.dll");
        var hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(assembly)));
        Outcome Check(string report) => Scratch.Command("plugin", "check", folder, "--report", report);

        Check(assembly).IsRefused("a file of the plugin");
        Check(scratch.PathOf("out/check.json")).Ends(0, "keeps its claims");
        var report = scratch.Json("check.json");
        Assert.Equal(hash, (string)report["plugins"][0]["sha256"]);
        Assert.Contains(
            "the same results in another process",
            report["plugins"][0]["components"][0]["claims_held"].AsArray().Select(claim => (string)claim)
        );
        Assert.NotEmpty(report["taken_on_trust"].AsArray());

        Check(scratch.PathOf("out/check.txt")).Succeeds();
        Assert.Contains($"SHA-256 {hash}", scratch.Text("check.txt"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_component_that_no_case_suits_does_not_pass_unchecked()
    {
        var info = Bundled.Registry.Components.Single(component => component.Id == "ar1");
        var verdict = Conformance.Check(info, new(info.Source, Bundled.Registry, [], []), null, default);
        Assert.Matches("^not checked: .*checks.yaml", Assert.Single(verdict.Faults));
    }
}
