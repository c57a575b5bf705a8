using Sampling.Engine;

namespace Sampling.Tests;

/// <summary>The studies of tests/golden/samples.json. The program in tests/Pinned draws them too.</summary>
public static class PinnedSamples
{
    // A list, scattered sites, a grid that is full of ties and large enough to be indexed, and the globe.
    private static readonly Dictionary<string, string> Studies = new()
    {
        ["list"] = "frame: {units: 120}\nmodel: {correlation: {type: ar1, phi: 0.6}}",
        ["sites"] = """
            frame: {path: 'DATA/meuse.csv', id: site, coordinates: [x, y]}
            model: {correlation: {type: exponential, range: 300}}
            """,
        ["grid"] = "frame: {path: 'DATA/meuse-grid.csv', id: cell, coordinates: [x, y]}",
        ["globe"] = "frame: {path: 'DATA/quakes.csv', coordinates: {longitude: long, latitude: lat}}",
        ["series"] = "frame: {units: 24}\nmodel: {correlation: {type: exponential, range: 4}}",
        ["square"] = """
            frame: {path: 'DATA/grafstrom-grid.csv', coordinates: [x, y]}
            model: {correlation: {type: exponential, range: 2}}
            """,
    };

    /// <summary>The ids that a case draws.</summary>
    /// <param name="pinned">The name of a study, and then a design.</param>
    /// <param name="registry">The bundled plugins.</param>
    /// <param name="data">The full path of configs/data.</param>
    /// <param name="threads">The most threads to use.</param>
    public static string Draw(string pinned, ComponentRegistry registry, string data, int threads)
    {
        var parts = pinned.Split(' ', 2);
        var folder = data.Replace("'", "''", StringComparison.Ordinal);
        var study = Studies[parts[0]].Replace("DATA", folder, StringComparison.Ordinal);
        var table = new StudyRunner(registry)
            .RunText($"seed: 2012\n{study}\ndraw: {{n: 12, design: {parts[1]}}}", new() { Threads = threads })
            .Table("sample.csv");
        return string.Join(' ', Enumerable.Range(0, table.Rows).Select(row => table.Columns[0][row]));
    }
}
