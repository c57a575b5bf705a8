using Sampling.Tests.Manual;

namespace Sampling.Tests.Maps;

public sealed class MapsTutorialTests
{
    [Fact]
    public void The_commands_print_what_the_page_shows()
    {
        const string Page = "maps-tutorial.md";
        using var scratch = new Scratch();
        var config = Repository.Config("lake/survey.yaml");
        var shown = Markdown.Blocks(Page, "text");
        Assert.Equal(File.ReadAllText(config), Markdown.Blocks(Page, "yaml").Single());
        Scratch.Command("draw", config, "--out", scratch.Out).Ends(0, shown[0].Trim(), "sample.gpx", "reserve.gpx");
        Assert.StartsWith(shown[1], File.ReadAllText(Repository.Config("lake/field.csv")), StringComparison.Ordinal);
        Scratch.Command("estimate", config, "--out", scratch.Out).Ends(0, shown[2].Trim());
        Close(8.2e6, scratch.Csv("estimates.csv")[0].Number("estimate"), 0, 5e4);
    }
}
