using Microsoft.Extensions.DependencyInjection;
using Sampling;
using Sampling.Engine;

using var services = new ServiceCollection().AddSampling().BuildServiceProvider();

// 400 plots on a grid, whose yield rises to the north-east.
var plots = Enumerable.Range(0, 400).Select(k => (X: k % 20, Y: k / 20)).ToList();
var frame = new FrameBuilder(plots.Count)
    .Add("x", plots.Select(plot => (double)plot.X))
    .Add("y", plots.Select(plot => (double)plot.Y))
    .Add("yield", plots.Select(plot => 50.0 + plot.X + plot.Y))
    .Build(coordinates: new(["x", "y"]));

// A whole study, from the YAML that the command takes.
const string Config = """
    seed: 42
    draw: {n: 40, design: scps}
    estimate: {variables: [yield]}
    """;
var result = services.GetRequiredService<StudyRunner>().RunText(Config, new() { Frame = frame });
var estimates = result.Table("estimates.csv").Columns.ToDictionary(column => column.Name);
Console.WriteLine($"total: {estimates["estimate"][0]}");
Console.WriteLine($"standard error: {estimates["standard_error"][0]}");

// Or one component: prepare once, and draw as often as you like.
var design = services.GetRequiredService<IComponentFactory>().Create<IDesign>("lpm2");
var sampler = design.Prepare(new(frame, Size: 10));
Console.WriteLine($"units: {string.Join(' ', sampler.Draw(RandomSource.OfDraw(42)).Units)}");
