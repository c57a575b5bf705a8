using System.Text.Json.Nodes;

namespace Sampling.Tests.Maps;

/// <summary>Asks GDAL, through the Python bindings that come with its programs.</summary>
internal static class Gdal
{
    /// <summary>One of GDAL's own Python programs, whose first line names the interpreter that has the bindings.</summary>
    public const string Program = "gdal_calc.py";

    /// <summary>Runs a script that has its input in <c>given</c>, and leaves its answer in <c>answer</c>.</summary>
    public static JsonNode Ask(Scratch scratch, string script, JsonNode given = null)
    {
        scratch.Write("given.json", given?.ToJsonString() ?? "null");
        var path = scratch.Write(
            "ask.py",
            $"""
            import json, math
            from osgeo import gdal, ogr, osr
            gdal.UseExceptions(); ogr.UseExceptions(); osr.UseExceptions()
            def system(text):
                made = osr.SpatialReference()
                made.SetFromUserInput(text)
                made.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
                return made
            given, answer = json.load(open('given.json')), []
            {script}
            json.dump(answer, open('answer.json', 'w'))
            """
        );
        var program = Environment
            .GetEnvironmentVariable("PATH")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, Program))
            .First(File.Exists);
        var interpreter = File.ReadLines(program).First()[2..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Scratch
            .Finish(new(interpreter[0], [.. interpreter[1..], path]) { WorkingDirectory = scratch.Folder })
            .Succeeds();
        return JsonNode.Parse(File.ReadAllText(scratch.PathOf("answer.json")));
    }

    /// <summary>Fails with the whole list of faults, if there are any.</summary>
    public static void FindsNo(IEnumerable<string> faults)
    {
        var all = string.Join('\n', faults);
        Assert.True(all == "", all);
    }
}
