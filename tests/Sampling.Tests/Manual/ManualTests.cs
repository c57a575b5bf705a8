using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Sampling.Engine;

namespace Sampling.Tests.Manual;

public sealed class ManualTests
{
    private static string Text(string path) => File.ReadAllText(Path.Combine(Repository.Root, path));

    [Fact]
    public void The_component_reference_is_current() =>
        Generated.Matches("docs/components.md", ComponentsPage.Of(Bundled.Registry));

    [Fact]
    public void The_table_of_design_properties_is_current() =>
        Generated.Matches("docs/designs.md", DesignsPage.Of(Bundled.Registry));

    [Fact]
    public void The_page_of_corrected_defaults_is_current() =>
        Generated.Matches("docs/corrections.md", CorrectionsPage.Of(new StudyRunner(Bundled.Registry).Tasks));

    [Theory]
    [InlineData(
        "plugin-tutorial.md",
        "tests/Plugins/Acme.Weights/InverseDistanceWeights.cs",
        "tests/Examples/Tutorial/ConformanceTests.cs"
    )]
    [InlineData("plugins.md", "templates/plugin/design/MyComponent.cs", "templates/plugin/task/MyComponent.cs")]
    [InlineData("embedding.md", "tests/Examples/Embedding/Program.cs")]
    public void Each_block_of_code_is_a_file_that_is_compiled_and_run(string page, params string[] files) =>
        Assert.Equal(files.Select(Text), Markdown.Blocks(page, "csharp"));

    [Fact]
    public void The_page_on_plugins_names_every_contract_and_capability()
    {
        var contracts = typeof(IDesign)
            .Assembly.GetExportedTypes()
            .Where(type => type.IsInterface)
            .Select(type => type.Name);
        Assert.Empty(
            contracts.Except(Regex.Matches(Text("docs/plugins.md"), @"`(I\w+)").Select(match => match.Groups[1].Value))
        );
    }

    [Fact]
    public void The_tutorials_rule_passes_its_cases_and_beats_simple_random_sampling()
    {
        using var scratch = new Scratch();
        var (blocks, folder) = (Markdown.Blocks("plugin-tutorial.md", "yaml"), scratch.Install("Acme.Weights"));
        scratch.Write("plugins/Acme.Weights/checks.yaml", blocks[0]);
        Scratch
            .Command("plugin", "check", folder)
            .Ends(0, Markdown.Blocks("plugin-tutorial.md", "text")[0].Split('\n'));
        scratch.Write("frame.csv", Text("templates/plugin/common/frame.csv"));
        scratch.Run("run", blocks[1], "--plugins", folder).Succeeds();
        Assert.InRange(
            scratch.Csv("comparison.csv").Single(row => row["strategy"] == "ours").Number("relative_mse"),
            0,
            1
        );
    }

    [Fact]
    public void The_embedding_program_estimates_the_known_total_and_draws_its_sample()
    {
        using var scratch = new Scratch();
        var start = new ProcessStartInfo("dotnet", [Path.Combine(Repository.Built("Embedding"), "Embedding.dll")])
        {
            WorkingDirectory = scratch.Folder,
            Environment = { ["SAMPLING_HOME"] = scratch.Folder, ["SAMPLING_PLUGINS"] = Repository.PluginFolder },
        };
        var lines = Scratch
            .Finish(start)
            .Succeeds()
            .Output.Trim()
            .Split('\n')
            .Select(line => line.Split(": ")[1])
            .ToList();
        var (total, error) = (
            double.Parse(lines[0], CultureInfo.InvariantCulture),
            double.Parse(lines[1], CultureInfo.InvariantCulture)
        );

        // 400 plots, whose mean yield is 50 + 9.5 + 9.5. Simple random sampling would have a standard error of 490.
        Assert.InRange(error, 1, 490);
        Assert.InRange(total, 27_600 - (3 * error), 27_600 + (3 * error));
        Assert.Equal(10, lines[2].Split(' ').Distinct().Count());
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }
}
