using System.Text.RegularExpressions;
using Sampling.Tests.Manual;

namespace Sampling.Tests.Examples;

/// <summary>The README, the tutorial and the example configs say what the program does.</summary>
public sealed class ExampleTests : IDisposable
{
    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    // Two studies need the register that configs/zhang-thomsen/register.cs generates.
    public static TheoryData<string> Configs() =>
        [
            .. Directory
                .GetFiles(Repository.Config(""), "*.yaml", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Repository.Config(""), path))
                .Where(path =>
                    !path.Split(Path.DirectorySeparatorChar).Contains("out")
                    && Path.GetFileName(path) is not ("figure-4.yaml" or "figure-6.yaml")
                ),
        ];

    [Theory]
    [MemberData(nameof(Configs))]
    public void Every_example_config_is_valid(string config) =>
        Scratch.Command(Bundled.Registry, "validate", Repository.Config(config)).Ends(0, "The config is valid");

    [Fact]
    public void The_readme_shows_the_main_job_and_its_answer()
    {
        Assert.EndsWith(
            Markdown.Blocks("../README.md", "yaml").Single(),
            File.ReadAllText(Repository.Config("meuse.yaml")),
            StringComparison.Ordinal
        );
        Scratch
            .Command("run", Repository.Config("meuse.yaml"), "--out", _scratch.Out)
            .Ends(0, Markdown.Blocks("../README.md", "text").Single().Trim());
    }

    [Fact]
    public void The_tutorials_commands_print_what_it_shows()
    {
        string Copied(string name) =>
            File.ReadAllText(_scratch.Write(name, File.ReadAllBytes(Repository.Config($"tutorial/{name}"))));
        var shown = Markdown.Blocks("tutorial.md", "text");
        Copied("frame.csv");

        Assert.Equal([Copied("advice.yaml"), Copied("survey.yaml")], Markdown.Blocks("tutorial.md", "yaml"));
        Assert.StartsWith(shown[1], Copied("field.csv"), StringComparison.Ordinal);
        var printed = string.Concat(
            Markdown
                .Blocks("tutorial.md", "sh")
                .Select(command => Scratch.Finish(_scratch.Program(command.Trim().Split(' ')[1..])).Succeeds().Output)
        );
        Assert.All([shown[0], shown[2]], text =>
            Assert.Contains(text.Trim().Replace('\n', ' '), printed, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_the_readme_leads_to_every_page()
    {
        var (readme, pages) = (
            Path.Combine(Repository.Root, "README.md"),
            Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")
        );
        static IEnumerable<string> Links(string page) =>
            Regex
                .Matches(File.ReadAllText(page), @"\]\((?!https:)([^)#]+)")
                .Select(link => Path.GetFullPath(link.Groups[1].Value, Path.GetDirectoryName(page)));

        Assert.All(pages.Append(readme).SelectMany(Links), target => Assert.True(Path.Exists(target), target));
        Assert.Empty(pages.Except(Links(readme)));
    }
}
