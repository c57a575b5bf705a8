using System.Globalization;

namespace Sampling.Benchmarks;

/// <summary>The memory of draws in strata and clusters, beside that of a plain one.</summary>
internal sealed class Grouped : IBenchmarks
{
    private const int Units = 1_000_000;
    private const double MostMegabytes = 250;

    public IEnumerable<BenchmarkCase> Cases =>
        [new("grouped", "The whole draw command on a million units, in 100 strata or 50,000 clusters", Draws)];

    private static IEnumerable<Row> Draws(Workbench bench)
    {
        var path = Path.Combine(bench.Folder, "grouped.csv");
        File.WriteAllLines(path, Lines());
        (string Name, string Design)[] designs =
        [
            ("plain", "scps"),
            ("strata", "{type: stratified, by: stratum}"),
            ("strata with scps", "{type: stratified, by: stratum, within: scps}"),
            ("two stages", "{type: cluster, by: cluster, clusters: 2000, within: srs}"),
        ];
        var frame = $"{{path: {Workbench.Quoted(path)}, id: id, coordinates: [x, y]}}";
        foreach (var (name, design) in designs)
        {
            var run = bench.Command("draw", $"{{seed: 1, frame: {frame}, draw: {{n: 10000, design: {design}}}}}");
            yield return Row.Memory(run.PeakMegabytes, MostMegabytes) with
            {
                Measure = $"peak memory, {name}",
            };
        }
    }

    private static IEnumerable<string> Lines()
    {
        var random = new RandomSource(1, "grouped");
        yield return "id,x,y,stratum,cluster";
        for (var unit = 1; unit <= Units; unit++)
        {
            var (x, y) = (random.NextDouble(), random.NextDouble());
            var (column, row) = ((int)(100 * x), (int)(500 * y));
            yield return string.Create(CultureInfo.InvariantCulture, $"{unit},{x:F7},{y:F7},s{column},c{column}-{row}");
        }
    }
}
