using Sampling.Engine;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Tests.Engine.Core;

/// <summary>Test.Older is version 1.2.0, and Test.Newer is 2.0.0-beta.2.</summary>
public sealed class RequiresTests : IDisposable
{
    private static readonly ComponentRegistry Installed = Bundled.With(options =>
    {
        options.PluginFolders.Add(Repository.Built("Test.Older"));
        options.PluginFolders.Add(Repository.Built("Test.Newer"));
    });

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("Test.Older: 1.1")]
    [InlineData("Test.Older: '[1.2,2.0)'")]
    [InlineData("Test.Older: '[1.2.0]'")]
    [InlineData("Test.Older: [1.2.0]")]
    [InlineData("Test.Older: [1.0, 1.10]")]
    [InlineData("Test.Older: '(,1.3)'")]
    [InlineData("Test.Older: 1.2.0-rc.1")]
    [InlineData("Test.Newer: 1.9")]
    [InlineData("Test.Newer: 2.0.0-beta.1")]
    [InlineData("Test.Newer: '[2.0.0-beta.2]'")]
    public void A_version_within_the_range_is_accepted(string requirement) => Validate(requirement).Succeeds();

    [Theory]
    [InlineData("Test.Older: '[1.0,1.2)'", "[1.0,1.2), but 1.2.0 is installed")]
    [InlineData("Test.Older: '(1.2,)'", "(1.2,), but 1.2.0 is installed")]
    [InlineData("Test.Older: [1.1.0]", "[1.1.0], but 1.2.0 is installed")]
    [InlineData("Test.Newer: 2.0", "2.0 or later, but 2.0.0-beta.2 is installed")]
    [InlineData("Test.Newer: 2.0.0-beta.10", "but 2.0.0-beta.2 is installed")]
    [InlineData("Test.Older: '1.*'", "is not a version")]
    [InlineData("Test.Older: '[2.0,1.0]'", "is not a version")]
    [InlineData("Test.Older: '>=1.2'", "or a range such as")]
    public void Any_other_is_refused(string requirement, string reason) =>
        Validate(requirement).IsRefused("study.yaml:1", reason);

    [Theory]
    [InlineData("1.2.0.0", "1.2.0-rc.1+abcdef", "1.2.0-rc.1")]
    [InlineData("1.0.0.0", "1.4.2", "1.4.2")]
    [InlineData("1.2.3.4", "1.2.3.4", "1.2.3.4")]
    [InlineData("1.2.0.0", "1.2", "1.2.0")]
    [InlineData("3.1.0.0", "1.0.0", "3.1.0")]
    [InlineData("1.2.0.0", "spring edition", "1.2.0")]
    [InlineData("1.2.0.0", null, "1.2.0")]
    public void A_plugins_version_is_its_projects(string ofAssembly, string? informational, string expected) =>
        Assert.Equal(expected, PluginVersion.Of(Version.Parse(ofAssembly), informational));

    [Fact]
    public void The_manifest_holds_the_label_and_the_hashes_of_a_third_partys_libraries()
    {
        var config = _scratch.Write("study.yaml", "{frame: {units: 9}, draw: {n: 2, design: Test.Newer/twin}}");
        Scratch.Command(Installed, "draw", config, "--out", _scratch.Out).Succeeds();
        var manifest = _scratch.Json("manifest.json");
        Assert.Equal("2.0.0-beta.2", (string)manifest["plugins"]["Test.Newer"]);
        Assert.Matches("^[0-9a-f]{64}$", (string)manifest["plugin_hashes"]["Test.Newer/YamlDotNet.dll"]);
    }

    private Outcome Validate(string requirement) =>
        Scratch.Command(
            Installed,
            "validate",
            _scratch.Write("study.yaml", $"requires: {{{requirement}}}\nframe: {{units: 9}}")
        );
}
