using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Plugins;
using Sampling.Engine.Core.Reference;

namespace Sampling.Tests.Engine;

public sealed class ArchitectureTests
{
    // Not defaults: three words in another sense, an example in a message, and an entry of the first release's ids.
    private static readonly string[] Mentioned = ["power", "purposive", "column", "arma", "chart", "cluster"];

    private static IEnumerable<string> Standard =>
        typeof(StandardIds).GetFields().Select(id => (string)id.GetRawConstantValue());

    private static string Host(string name) => Path.Combine(Repository.HostFolder, name + ".dll");

    private static List<string> Ours(string assembly) =>
        [
            .. PluginMetadata
                .Read(assembly)
                .References.Keys.Where(name => name.StartsWith("Sampling", StringComparison.OrdinalIgnoreCase))
                .Order(),
        ];

    [Fact]
    public void The_contracts_reference_only_the_framework() =>
        Assert.All(PluginMetadata.Read(Host("Sampling.Abstractions")).References.Keys, name =>
            Assert.StartsWith("System.", name, StringComparison.Ordinal)
        );

    [Theory]
    [InlineData("Sampling.Numerics", "Abstractions")]
    [InlineData("Sampling.Engine", "Abstractions Numerics")]
    [InlineData("Sampling.Testing", "Abstractions Numerics Engine")]
    [InlineData("sampling", "Abstractions Numerics Engine Testing")]
    public void The_core_references_only_the_layers_below_it_and_holds_no_component(string assembly, string below)
    {
        Assert.Empty(Ours(Host(assembly)).Except(below.Split(' ').Select(layer => $"Sampling.{layer}")));
        Assert.Empty(PluginMetadata.Read(Host(assembly)).Components);
    }

    [Fact]
    public void A_plugin_references_only_the_contracts_and_the_kernels()
    {
        Assert.Equal(
            Directory
                .GetFiles(Path.Combine(Repository.Root, "plugins"), "*.csproj", SearchOption.AllDirectories)
                .Length,
            Bundled.Registry.Plugins.Count
        );
        Assert.All(Bundled.Registry.Plugins, plugin =>
            Assert.Empty(Ours(plugin.AssemblyPath).Except(["Sampling.Abstractions", "Sampling.Numerics"]))
        );
    }

    [Theory]
    [InlineData("Sampling.Engine")]
    [InlineData("sampling")]
    public void The_engine_and_the_host_name_no_method_but_by_the_standard_ids(string assembly)
    {
        using var image = new PEReader(File.OpenRead(Host(assembly)));
        var (reader, literals) = (image.GetMetadataReader(), new List<string>());
        for (var handle = MetadataTokens.UserStringHandle(1); !handle.IsNil; handle = reader.GetNextHandle(handle))
        {
            literals.Add(reader.GetUserString(handle));
        }

        // An id counts when it stands alone, or as the type in a piece of YAML.
        var named = literals.Concat(
            literals.SelectMany(text =>
                Regex.Matches(text, @"type: ([a-z][a-z0-9-]*)").Select(match => match.Groups[1].Value)
            )
        );
        var methods = Bundled.Registry.Components.Select(info => info.Id);
        Assert.Empty(methods.Intersect(named).Except(Standard).Except(Mentioned));
    }

    [Fact]
    public void The_page_lists_exactly_the_standard_ids_and_each_is_bundled()
    {
        var page = File.ReadAllText(Path.Combine(Repository.Root, "docs", "architecture.md"));
        var section = page.Split("\n## ").Single(part => part.StartsWith("Standard ids", StringComparison.Ordinal));
        var rows = Regex.Matches(section, @"^\| ([A-Z][a-z ]+) \| (`.*)$", RegexOptions.Multiline);
        var listed = rows.SelectMany(row =>
                Regex
                    .Matches(row.Groups[2].Value, "`([^`]+)`")
                    .Select(id => (Kind: row.Groups[1].Value, Id: id.Groups[1].Value))
            )
            .ToList();
        Assert.Equal(Standard.Distinct().Order(), listed.Select(entry => entry.Id).Distinct().Order());
        Assert.All(listed, entry =>
            Assert.Equal(entry.Id, Bundled.Registry.Find(ComponentKind.Named(entry.Kind), entry.Id).Id)
        );
    }

    [Fact]
    public void Every_component_and_option_is_documented() => Assert.All(Bundled.Registry.Components, info =>
        {
            Assert.True(info.Summary != "", info.Id);
            Assert.All(info.Options is null ? [] : OptionTable.Of(info.Options).Rows, row =>
                Assert.True(row[^1] != "", $"{info.Id}: {row[0]}")
            );
            Assert.Same(info, Bundled.Registry.Find(info.Contract, info.Id));
        });
}
