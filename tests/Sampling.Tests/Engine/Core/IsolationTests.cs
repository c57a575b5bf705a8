using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using Sampling.Engine;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Tests.Engine.Core;

public sealed class IsolationTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    private Outcome Draw(string design, string more = "") =>
        _scratch.Run(
            "draw",
            $"{more}\nseed: 1\nframe: {{units: 30}}\ndraw: {{n: 4, design: {design}}}",
            "--plugins",
            _scratch.PathOf("plugins"),
            "--force"
        );

    private void AssertOneLineAndTheRestWork(string phrase)
    {
        var listing = Scratch.Command("list", "--plugins", _scratch.PathOf("plugins")).Ends(0, "scps");
        Assert.Matches($"^warning: plugin 'Test.Older' .*{phrase}.*$", listing.Error.TrimEnd());
        Draw("srs").Succeeds();
    }

    [Fact]
    public void Registries_share_a_bundled_plugin_and_no_other()
    {
        static Type Srs(SamplingOptions options) =>
            new ComponentRegistry(options).Factory.Create<IDesign>("srs").GetType();
        var bundled = new SamplingOptions { UseDefaultFolders = false, UseBundledPlugins = true };
        Assert.Same(Srs(bundled), Srs(bundled));

        var copy = Directory.CreateDirectory(_scratch.PathOf("Sampling.Basic")).FullName;
        foreach (var file in Directory.GetFiles(Path.Combine(Repository.PluginFolder, "Sampling.Basic")))
        {
            File.Copy(file, Path.Combine(copy, Path.GetFileName(file)));
        }

        var installed = new SamplingOptions { UseDefaultFolders = false, PluginFolders = { copy } };
        Assert.NotSame(Srs(installed), Srs(installed));
    }

    [Fact]
    public void Plugins_keep_their_own_libraries_and_services_and_cannot_replace_the_hosts()
    {
        _scratch.Install("Test.Older");
        _scratch.Install("Test.Newer");
        Draw("Test.Newer/twin").Ends(0, "plugin 'Test.Newer' registers its own IComponentFactory");
        var seen = _scratch.Json("manifest.json")["diagnostics"];
        Assert.Equal((13, 16, 11), ((int)seen["older_yaml"], (int)seen["newer_yaml"], (int)seen["newer_extensions"]));
        Assert.Equal(
            10,
            typeof(Microsoft.Extensions.DependencyInjection.ServiceCollection).Assembly.GetName().Version.Major
        );
    }

    [Fact]
    public void A_plugin_loads_its_own_native_library()
    {
        // SQLite must have been called for this to be its verdict on the file.
        _scratch.Write("f.gpkg", new string('x', 2000));
        _scratch.Run("validate", "frame: f.gpkg").IsRefused("file is not a database");
        Assert.Empty(Directory.GetFiles(Repository.HostFolder, "*sqlite*"));
    }

    [Fact]
    public void One_id_in_two_plugins_must_be_qualified()
    {
        _scratch.Install("Test.Older");
        Draw("twin").Succeeds();
        _scratch.Install("Test.Newer");
        Draw("twin").IsRefused("'Test.Newer/twin' or 'Test.Older/twin'");
        Scratch
            .Command("list", "design", "--plugins", _scratch.PathOf("plugins"))
            .Ends(0, "Test.Newer/twin", "Test.Older/twin");
    }

    [Fact]
    public void A_corrupt_assembly_costs_one_line()
    {
        var path = Path.Combine(_scratch.Install("Test.Older"), "Test.Older.dll");
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..700]);
        AssertOneLineAndTheRestWork("cannot be read");
    }

    [Fact]
    public void A_missing_dependency_costs_one_line_even_if_the_host_has_a_library_of_that_name()
    {
        File.Delete(Path.Combine(_scratch.Install("Test.Older"), "YamlDotNet.dll"));
        AssertOneLineAndTheRestWork("needs YamlDotNet.dll");
        Assert.Single(Draw("twin").Ends(1, "plugin 'Test.Older'").Error.Trim().Split('\n'));
    }

    [Fact]
    public void A_newer_contract_costs_one_line()
    {
        var path = Path.Combine(_scratch.Install("Test.Older"), "Test.Older.dll");
        var bytes = File.ReadAllBytes(path);
        using (var image = new PEReader(new MemoryStream(bytes)))
        {
            // A row of the table of references starts with the major version.
            var reader = image.GetMetadataReader();
            var row = MetadataTokens.GetRowNumber(
                reader.AssemblyReferences.Single(handle =>
                    reader.GetString(reader.GetAssemblyReference(handle).Name) == "Sampling.Abstractions"
                )
            );
            bytes[
                image.PEHeaders.MetadataStartOffset
                    + reader.GetTableMetadataOffset(TableIndex.AssemblyRef)
                    + ((row - 1) * reader.GetTableRowSize(TableIndex.AssemblyRef))
            ] = 99;
        }

        File.WriteAllBytes(path, bytes);
        AssertOneLineAndTheRestWork(@"99\.\d+\.\d+, which is newer");
    }

    [Theory]
    [InlineData("throws-when-built", "No licence")]
    [InlineData("repeats-a-unit", "drew an invalid sample")]
    [InlineData("one-short", "drew an invalid sample")]
    [InlineData("off-the-frame", "drew an invalid sample")]
    [InlineData("fails-on-a-census, n: 30", "Nothing is left out")]
    [InlineData("{type: stratified, by: half, within: repeats-a-unit}", "invalid sample")]
    [InlineData("{type: stratified, by: half, within: off-the-frame}", "invalid sample")]
    [InlineData("{type: cluster, by: half, clusters: 1, within: one-short}", "invalid sample")]
    [InlineData("{type: cluster, by: half, clusters: 1, select: off-the-frame, within: srs}", "invalid sample")]
    [InlineData("{type: multiple-start, of: off-the-frame, replacement: true}", "invalid sample")]
    public void A_fault_in_a_component_is_one_line_that_blames_its_plugin(string design, string cause)
    {
        _scratch.Install("Test.Faulty");
        _scratch.Write("f.csv", "half\n" + string.Concat(Enumerable.Repeat("a\nb\n", 15)));
        var outcome = _scratch
            .Run(
                "draw",
                $"seed: 1\nframe: f.csv\ndraw: {{<<: {{n: 4}}, design: {design}}}",
                "--plugins",
                _scratch.PathOf("plugins")
            )
            .Ends(1, "plugin 'Test.Faulty'", cause);
        Assert.Single(outcome.Error.Trim().Split('\n'));
        Assert.False(Directory.Exists(_scratch.Out));
        Draw("sound").Succeeds();
    }

    [Fact]
    public void An_invalid_sample_listed_within_a_stratum_is_blamed_on_its_plugin()
    {
        _scratch.Install("Test.Faulty");
        _scratch.Write("f.csv", "half,y\na,1\na,2\nb,3\nb,4\n");
        const string Strategy =
            "{name: s, design: {type: stratified, by: half, within: lists-a-stranger}, estimator: sample-mean}";
        _scratch
            .Run(
                "compare",
                $"frame: f.csv\ncompare: {{n: 2, variable: y, method: exact, strategies: [{Strategy}]}}",
                "--plugins",
                _scratch.PathOf("plugins")
            )
            .Ends(1, "plugin 'Test.Faulty'", "lists an invalid sample");
    }

    [Fact]
    public void A_config_can_require_a_version_of_a_plugin()
    {
        _scratch.Install("Test.Older");
        Draw("twin", "requires: {Test.Older: '1.2'}").Succeeds();
        Draw("twin", "requires: {Test.Older: 1.10}").IsRefused("study.yaml:1", "1.10 or later, but 1.2.0 is installed");
        Draw("acme", "requires: {Acme.Designs: 1}").IsRefused("'Acme.Designs' 1, which is not installed");
    }

    [Fact]
    public void Without_a_plugins_folder_its_ids_are_gone_and_the_rest_work()
    {
        Array.ForEach(["Sampling.Basic", "Sampling.Estimators", "Sampling.Statistics"], name =>
            _scratch.Install(name, Path.Combine(Repository.PluginFolder, name))
        );
        var runner = new StudyRunner(
            new ComponentRegistry(new() { UseDefaultFolders = false, PluginFolders = { _scratch.PathOf("plugins") } })
        );
        const string Config = "frame: {units: 9}\ndraw: {n: 9, design: srs}\nestimate: {variables: unit}";
        Assert.Equal("45", runner.RunText(Config).Table("estimates.csv").Columns[3][0]);
        Assert.Contains(
            "unknown design 'scps'",
            Assert
                .Throws<InputException>(() => runner.RunText(Config, new() { Settings = ["draw.design=scps"] }))
                .Message,
            StringComparison.Ordinal
        );
    }
}
