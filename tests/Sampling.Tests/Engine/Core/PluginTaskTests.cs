using Sampling.Engine;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Results;
using Sampling.Engine.Core.Runs;

namespace Sampling.Tests.Engine.Core;

public sealed class PluginTaskTests : IDisposable
{
    private const string Study = "{seed: 3, frame: {units: 12}, pick: {variable: unit}, draw: {n: 2, design: srs}}";

    private static readonly ComponentRegistry Registry = Bundled.With(options =>
        options.AddComponent<Pick>().AddComponent<Usurper>()
    );

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void A_plugins_task_runs_after_ours_and_is_reported_recorded_and_verified()
    {
        Run("run").Ends(0, "Picked <one>.");
        var tasks = _scratch.Json("manifest.json")["tasks"].AsObject();
        Assert.Equal(["draw", "pick"], tasks.Select(task => task.Key));
        Assert.Equal(["pick.csv", "pick.txt"], tasks["pick"]["outputs"].AsObject().Select(file => file.Key));
        Assert.Equal(new RandomSource(3, "pick").Next(12) + 1, _scratch.Csv("pick.csv").Single().Number("value"));
        Assert.All(["Picked &lt;one&gt;.", "The pick", "Where it lies", "One was picked."], text =>
            Assert.Contains(text, _scratch.Text("report.html"), StringComparison.Ordinal)
        );
        Scratch.Command(Registry, "verify", _scratch.Out).Ends(0, "`pick` gives the recorded pick.txt again.");
        Scratch
            .Command("verify", _scratch.Out)
            .Ends(1, "no installed plugin has this task", "`draw` gives the recorded sample.csv");
    }

    [Fact]
    public void It_is_a_command_and_a_section()
    {
        Run("pick").Succeeds();
        Assert.False(File.Exists(Path.Combine(_scratch.Out, "sample.csv")));
        Run("pik").IsRefused("Did you mean 'pick'?");
        Run("validate").Ends(0, "the tasks draw, pick");
        Run("validate", "pick.file=refuse").IsRefused("study.yaml:1: it was told to refuse.");
        Run("validate", "pick.variable=unti").IsRefused("no column 'unti'");
        Scratch.Command(Registry, "--help").Ends(0, "Pick a unit.", "Set control limits");
        Scratch.Command(Registry, "describe", "pick").Ends(0, "a section of the config", "variable");
        Scratch.Command(Registry, "list", "task").Ends(0, "pick", "chart");
        Scratch.Command(Registry, "schema").Ends(0, "\"pick\": {");
    }

    [Theory]
    [InlineData("../pick.txt", 1, "cannot name one of its files")]
    [InlineData("manifest.json", 1, "cannot name one of its files")]
    [InlineData("PICK.csv", 1, "two files named")]
    [InlineData("sample.csv", 2, "is an output of `draw`")]
    public void Its_files_stay_in_the_folder_and_spare_the_others(string file, int exitCode, string message)
    {
        Run("run", $"pick.file={file}").Ends(exitCode, message);
        Assert.Equal(2, _scratch.Csv("sample.csv").Count);
        Scratch.Command(Registry, "verify", _scratch.Out).Succeeds();
    }

    [Fact]
    public void It_cannot_take_the_name_of_one_of_our_sections() =>
        Run("draw").Ends(0, "has a task 'draw', which is left out", "Drew 2 of 12");

    [Fact]
    public void Its_plugin_is_loaded_only_when_it_is_used()
    {
        var registry = Bundled.With(_ => { });
        var charts = registry.Plugins.Single(plugin => plugin.Name == "Sampling.Charts");
        var runner = new StudyRunner(registry);
        runner.RunText("{frame: {units: 12}, draw: {n: 2, design: srs}}");
        Scratch.Command(registry, "--help").Ends(0, "Set control limits");
        Assert.False(charts.IsLoaded);
        runner.RunText("{frame: {units: 12}, chart: {variable: unit, subgroup: 2}}");
        Assert.True(charts.IsLoaded);
    }

    [Fact]
    public void The_checks_catch_a_task_that_verify_could_not_repeat()
    {
        var registry = Bundled.With(options =>
            options.AddComponent<Pick>().AddComponent<Unsteady>().AddComponent<Usurper>()
        );
        IReadOnlyList<string> Faults(Type task)
        {
            var info = registry.Components.Single(component => component.Type == task);
            return Sampling.Testing.Conformance.Check(info, new(info.Source, registry, [], []), null, default).Faults;
        }

        Assert.Empty(Faults(typeof(Pick)));
        Assert.Contains(Faults(typeof(Unsteady)), fault =>
            fault.StartsWith("the same output from the same seed", StringComparison.Ordinal)
        );
        Assert.Contains(Faults(typeof(Unsteady)), fault =>
            fault.StartsWith("a clear error without a model", StringComparison.Ordinal)
        );
        Assert.Contains(Faults(typeof(Usurper)), fault =>
            fault.StartsWith("an id that can be a section", StringComparison.Ordinal)
        );
    }

    private Outcome Run(string command, string setting = "seed=3") =>
        Scratch.Command(
            Registry,
            command,
            _scratch.Write("study.yaml", Study),
            "--out",
            _scratch.Out,
            "--set",
            setting
        );

    /// <summary>Pick a unit.</summary>
    [Component("pick")]
    internal sealed class Pick(Pick.Options options) : ITask
    {
        public sealed record Options([Column] string Variable, string File = "pick.txt");

        public void Check(TaskContext context)
        {
            if (options.File == "refuse")
            {
                throw new InputException("it was told to refuse.");
            }
        }

        public TaskOutput Run(TaskContext context)
        {
            var value = context.Frame.Numbers(options.Variable)[
                new RandomSource(context.Seed, "pick").Next(context.Frame.Count)
            ];
            return new("Picked <one>.")
            {
                Heading = "The pick",
                Tables = new Dictionary<string, OutputTable>
                {
                    ["pick.csv"] = new([OutputColumn.Numbers("value", 1, _ => value)]),
                },
                Files = new Dictionary<string, Action<Stream>> { [options.File] = stream => stream.Write("picked"u8) },
                Blocks = [new FigureBlock("Where it lies", "x", "y", [new("", SeriesStyle.Points, [new(value, 0)])])],
                Methods = ["One was picked."],
            };
        }
    }

    [Component("draw")]
    internal sealed class Usurper : ITask
    {
        public TaskOutput Run(TaskContext context) => new("Drew nothing.");
    }

    [Component("unsteady")]
    internal sealed class Unsteady : ITask
    {
        public TaskOutput Run(TaskContext context) => new($"{Guid.NewGuid()} of {context.Model.Frame.Count}.");
    }
}
