using Microsoft.Extensions.DependencyInjection;
using Sampling.Engine;
using Sampling.Testing;

var (plugin, studies) = (args[0], args[1]);
using var services = new ServiceCollection()
    .AddSampling(options => options.PluginFolders.Add(plugin))
    .BuildServiceProvider();
var runner = services.GetRequiredService<StudyRunner>();

var plots = Enumerable.Range(0, 400).Select(k => (X: k % 20, Y: k / 20)).ToList();
var frame = new FrameBuilder(plots.Count)
    .Add("x", plots.Select(plot => (double)plot.X))
    .Add("y", plots.Select(plot => (double)plot.Y))
    .Add("yield", plots.Select(plot => 50.0 + plot.X + plot.Y))
    .Build(coordinates: new(["x", "y"]));

const string Config = """
    seed: 42
    draw: {n: 40, design: srs}
    estimate: {variables: [yield]}
    """;
var result = runner.RunText(
    Config,
    new()
    {
        Frame = frame,
        Threads = 1,
        OnResult = task => Console.WriteLine($"done: {task.Task}"),
    }
);
var estimates = result.Table("estimates.csv").Columns.ToDictionary(column => column.Name);
Console.WriteLine($"seed: {result.Seed}");
Console.WriteLine($"total: {double.Parse(estimates["estimate"][0]):F4}");
Console.WriteLine($"standard error: {double.Parse(estimates["standard_error"][0]):F4}");

foreach (var id in (string[])["lpm2", "systematic"])
{
    var sampler = services.GetRequiredService<IComponentFactory>().Create<IDesign>(id).Prepare(new(frame, Size: 10));
    Console.WriteLine($"{id}: {string.Join(' ', sampler.Draw(new RandomSource(42)).Units)}");
}

var components = services.GetRequiredService<ComponentRegistry>().Components;
foreach (var component in components.Where(component => component.Plugin == "Released.Methods"))
{
    Console.WriteLine($"{component.Kind}: {component.QualifiedId}");
}

try
{
    runner.RunText("draw: {n: 4, design: scsp}", new() { Frame = frame });
}
catch (InputException error)
{
    Console.WriteLine($"problems: {error.Problems.Count}");
}

var config = Path.Combine(studies, "systematic.yaml");
runner.Validate(config);
var run = runner.Run(config, new() { OutputFolder = Path.Combine(studies, "embedded") });
Console.WriteLine($"differences: {runner.Verify(run.OutputFolder!).Differences.Count}");

var verdicts = Conformance.Check(Path.Combine(plugin, "Released.Methods.dll"), new SamplingOptions()).ToList();
Console.WriteLine($"checked: {verdicts.Count}");
Console.WriteLine($"failed checks: {verdicts.Count(verdict => !verdict.Passed)}");
