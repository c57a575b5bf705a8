namespace Sampling.Tests.Engine.Core;

/// <summary>
/// Release 1.0.0 wrote the folders under tests/golden/format-1/tasks, from generated data. They never change.
/// </summary>
[Trait("Category", "Golden")]
public sealed class ReleasedRunTests : IDisposable
{
    private static readonly string Stored = Path.Combine(Repository.Root, "tests", "golden", "format-1", "tasks");

    private readonly Scratch _scratch = new();

    public static TheoryData<string> Runs => [.. Directory.GetDirectories(Stored).Select(Path.GetFileName).Order()];

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_released_run_folder_verifies(string run)
    {
        CopyWithInputs(run);
        Scratch.Command(Bundled.Registry, "verify", _scratch.PathOf(run)).Succeeds();
    }

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_released_config_still_runs_and_keeps_its_sample_and_its_columns(string run)
    {
        CopyWithInputs(run);
        Scratch.Command(Bundled.Registry, "run", _scratch.PathOf($"{run}.yaml"), "--out", _scratch.Out).Succeeds();
        foreach (var released in Directory.GetFiles(_scratch.PathOf(run), "*.csv"))
        {
            var name = Path.GetFileName(released);
            Assert.StartsWith(File.ReadLines(released).First(), _scratch.Text(name), StringComparison.Ordinal);
            if (name is "sample.csv" or "samples.csv" or "reserve.csv")
            {
                Assert.Equal(File.ReadAllText(released), _scratch.Text(name));
            }
        }
    }

    [Fact]
    public void Every_released_task_has_a_stored_run()
    {
        var tasks = Directory
            .GetFiles(Stored, "manifest.json", SearchOption.AllDirectories)
            .Select(path => System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(path)))
            .SelectMany(manifest => manifest["tasks"].AsObject().Select(task => task.Key));
        Assert.Equal(["advise", "chart", "compare", "draw", "estimate", "fit"], tasks.Distinct().Order());
    }

    private void CopyWithInputs(string run)
    {
        foreach (var file in Directory.GetFiles(Stored).Concat(Directory.GetFiles(Path.Combine(Stored, run))))
        {
            _scratch.Write(Path.GetRelativePath(Stored, file), File.ReadAllBytes(file));
        }
    }
}
