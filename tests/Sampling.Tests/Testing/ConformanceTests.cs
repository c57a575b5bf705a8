using Sampling.Testing;

namespace Sampling.Tests.Testing;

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

    public static TheoryData<string> BundledPlugins { get; } =
    [.. Bundled.Registry.Plugins.Select(plugin => plugin.Name)];

    [Theory]
    [MemberData(nameof(BundledPlugins))]
    public void Every_bundled_component_passes(string plugin) =>
        Scratch.Command("plugin", "check", Path.Combine(Repository.PluginFolder, plugin)).Ends(0, "claims");

    [Theory]
    [InlineData("five-percent-off", "inclusion probabilities: unit 1 is stated to have 0.2625")]
    [InlineData("wrong-pairs", "joint probabilities: units 1 and 2")]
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
    public void A_component_that_no_case_suits_does_not_pass_unchecked()
    {
        using var scratch = new Scratch();
        var folder = scratch.Install(
            "Sampling.Correlation",
            Path.Combine(Repository.PluginFolder, "Sampling.Correlation")
        );
        File.Delete(Path.Combine(folder, "checks.yaml"));
        Scratch.Command("plugin", "check", folder).Ends(1, "FAIL  correlation-model ar1", "not checked", "checks.yaml");
    }
}
