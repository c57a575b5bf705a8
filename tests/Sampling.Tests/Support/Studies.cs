using System.Text.Json;
using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Components;

namespace Sampling.Tests;

/// <summary>Short ways to run a comparison.</summary>
internal static class Studies
{
    public static string Meuse { get; } =
        $"frame: {{path: {JsonSerializer.Serialize(Repository.Data("meuse.csv"))}, id: site, coordinates: [x, y]}}";

    /// <summary>The rows of <c>comparison.csv</c> for a config run in memory.</summary>
    public static List<CsvRow> Rows(string config, Frame frame = null)
    {
        var table = Bundled.Run($"seed: 5\n{config}", new() { Frame = frame }).Table("comparison.csv");
        return
        [
            .. Enumerable
                .Range(0, table.Rows)
                .Select(row => new CsvRow(table.Columns.ToDictionary(column => column.Name, column => column[row]))),
        ];
    }

    public static Frame List(params double[] values) =>
        new FrameBuilder(values.Length)
            .Add("y", values)
            .Add("size", values.Select((_, unit) => 2.0 + (unit % 3)))
            .Build();

    /// <summary>A component that is not installed, standing in the registration of one that is.</summary>
    public static Configured<T> Foreign<T>(T component, string registration)
        where T : class => Bundled.Registry.Builder.Configure<T>(registration) with { Value = component };

    public static ComparisonRow Row(Population population, Strategy strategy, int size, int replicates = 1000) =>
        new Comparer(population, new(5), Bundled.Registry.Builder).Compare(
            [new(strategy, size)],
            Replicates.Of(replicates)
        )[0];
}
