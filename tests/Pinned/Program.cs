using System.Text.Json;
using Sampling.Engine;
using Sampling.Tests;

// Arguments: samples.json, and the folder of the data. The bundled plugins must lie beside this program.
var pinned = JsonSerializer.Deserialize<Dictionary<string, string>>(File.ReadAllText(args[0]));
var registry = new ComponentRegistry(new() { UseDefaultFolders = false, UseBundledPlugins = true });
var differing = 0;
foreach (var (name, expected) in pinned)
{
    var drawn = PinnedSamples.Draw(name, registry, Path.GetFullPath(args[1]), threads: 2);
    if (drawn != expected)
    {
        Console.WriteLine($"{name}: drew {drawn}, not {expected}");
        differing++;
    }
}

Console.WriteLine($"{pinned.Count - differing} of {pinned.Count} pinned samples agree.");
return differing == 0 && pinned.Count > 0 ? 0 : 1;
