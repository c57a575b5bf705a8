using System.Diagnostics;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Benchmarks;

/// <summary>One run of the published program.</summary>
/// <param name="Seconds">The wall time from its start to its exit.</param>
/// <param name="PeakMegabytes">Its peak resident memory.</param>
/// <param name="Folder">Its output folder.</param>
internal sealed record CommandRun(double Seconds, double PeakMegabytes, string Folder)
{
    public JsonNode Manifest => JsonNode.Parse(File.ReadAllText(Path.Combine(Folder, "manifest.json")))!;

    /// <summary>The time that the manifest gives for <c>read</c> or a task.</summary>
    public double Timing(string task) => (double)Manifest["timings"]![task]!;
}

/// <summary>
/// A temporary folder, the published program and R: all that a case needs. Every measurement is a fresh process.
/// </summary>
/// <param name="host">A folder with the published program, or null to publish it.</param>
internal sealed class Workbench(string? host) : IDisposable
{
    private int _files;

    /// <summary>The checkout.</summary>
    public static string Root { get; } =
        typeof(Workbench)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(entry => entry.Key == "RepositoryRoot")
            .Value!;

    /// <summary>Where configs and frames are written. Paths in a config are relative to it.</summary>
    public string Folder { get; } = Directory.CreateTempSubdirectory("sampling-benchmarks-").FullName;

    public PeerR R => field ??= new(this);

    /// <summary>The folder of the published program.</summary>
    public string Host => host ??= Publish();

    /// <summary>The path of a file in configs/data, quoted for YAML or R.</summary>
    public static string Data(string name) => Quoted(Path.Combine(Root, "configs", "data", name));

    public static string Quoted(string path) => JsonSerializer.Serialize(path);

    /// <summary>A path in the folder that is not yet in use.</summary>
    public string NewPath(string extension = "") => Path.Combine(Folder, $"{++_files}{extension}");

    /// <summary>
    /// Runs a command of the program on the text of a config, and gives the run with the median time.
    /// </summary>
    public CommandRun Command(string command, string config, int runs = 1, params string[] options)
    {
        var path = NewPath(".yaml");
        File.WriteAllText(path, config);
        return CommandOnFile(command, path, runs, options);
    }

    /// <summary>Runs a command of the program on a config file, and gives the run with the median time.</summary>
    public CommandRun CommandOnFile(string command, string path, int runs = 1, params string[] options) =>
        Measurement.Median(
            runs,
            () =>
            {
                var output = NewPath();
                var measured = Measurement.Of(
                    new(Path.Combine(Host, "sampling"), [command, path, "--out", output, .. options])
                    {
                        Environment = { ["SAMPLING_HOME"] = Path.Combine(Folder, "home"), ["SAMPLING_PLUGINS"] = "" },
                    }
                );
                return new CommandRun(measured.Seconds, measured.PeakMegabytes, output);
            },
            run => run.Seconds
        );

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private string Publish()
    {
        Console.Error.WriteLine("Publishing the program.");
        var folder = Path.Combine(Folder, "host");
        Measurement.Of(
            new ProcessStartInfo(
                "dotnet",
                ["publish", Path.Combine(Root, "src", "Host"), "-c", "Release", "-o", folder, "--disable-build-servers"]
            )
        );
        return folder;
    }
}
