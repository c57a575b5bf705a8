using System.Globalization;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Core.Auditing;

/// <summary>Checks a run folder's hashes, and repeats its tasks from the manifest alone.</summary>
internal sealed class Verifier(
    StudyRunner runner,
    ComponentRegistry registry,
    string folder,
    string? inputs,
    RunOptions options
)
{
    private const long LargestCompared = 64 << 20;
    private readonly List<string> _differences = [],
        _remarks = [];

    public Audit Run()
    {
        if (OutputFolder.IsUnfinished(folder))
        {
            new OutputFolder(folder).Dispose();
        }

        var manifest = Manifest.Read(folder);
        if (manifest.Tasks.Count == 0)
        {
            throw new InputException($"there is no {Manifest.FileName} here. Give the output folder of a run.", folder);
        }

        CheckSummary(manifest);
        var intact = manifest
            .Tasks.SelectMany(record => record.Outputs)
            .Where(output => Check("output", output.Key, Path.Combine(folder, output.Key), output.Value))
            .Select(output => output.Key)
            .ToHashSet();
        if (manifest.ReportHash is not null)
        {
            Check("output", Manifest.ReportName, Path.Combine(folder, Manifest.ReportName), manifest.ReportHash);
        }

        var versions = Versions(manifest).ToList();
        var again = Directory.CreateTempSubdirectory("sampling-verify-");
        try
        {
            foreach (
                var record in manifest.Tasks.OrderBy(record =>
                    StudyTask.All.ToList().FindIndex(task => task.Name == record.Name)
                )
            )
            {
                Repeat(record, again.FullName, intact);
            }
        }
        finally
        {
            again.Delete(recursive: true);
        }

        // A later version that gives the same results agrees.
        (_differences.Count > 0 ? _differences : _remarks).AddRange(versions);
        return new([.. _differences.Distinct()], _remarks);
    }

    // The tasks' records are what is checked, so the summary above them must say the same.
    private void CheckSummary(Manifest manifest)
    {
        JsonNode stated =
                JsonNode.Parse(
                    File.ReadAllText(Path.Combine(folder, Manifest.FileName)),
                    documentOptions: new() { MaxDepth = 256 }
                )!,
            gathered = manifest.ToJson();
        gathered["config"]!["seed"] = gathered["seed"]!.DeepClone();
        foreach (var key in (string[])["inputs", "outputs", "plugins", "config"])
        {
            _differences.AddRange(
                JsonChanges
                    .Between(key, gathered[key], stated[key])
                    .Select(change => $"the manifest has been edited: {change}.")
            );
        }
    }

    private IEnumerable<string> Versions(Manifest manifest) =>
        manifest
            .Tasks.SelectMany(record => record.Plugins)
            .Distinct()
            .Select(used =>
                (
                    used.Key,
                    Then: used.Value,
                    Now: registry.Plugins.FirstOrDefault(plugin => plugin.Name == used.Key)?.Version?.ToString()
                )
            )
            .Concat(
                manifest
                    .Tasks.Select(record => (Key: "", Then: record.Version, Now: (string?)Manifest.ProgramVersion))
                    .Distinct()
            )
            .Where(version => version.Then != version.Now)
            .Select(version =>
                $"{(version.Key == "" ? "Sampling" : $"plugin '{version.Key}'")} was version {version.Then}, and is now {version.Now ?? "not installed"}."
            );

    private bool Check(string role, string name, string path, string hash)
    {
        var fault =
            !File.Exists(path)
                ? $"is missing from {FilePaths.Shown(Path.GetDirectoryName(path)!)}{(role == "input" ? ". If it has moved, give the config's folder with --inputs" : "")}"
            : FilePaths.Sha256(path) != hash ? "has changed since the run"
            : null;
        if (fault is not null)
        {
            _differences.Add($"{role} '{name}' {fault}.");
        }

        return fault is null;
    }

    private void Repeat(TaskRecord record, string again, HashSet<string> intact)
    {
        string[] homes = inputs is null
            ? [Path.GetFullPath(record.Folder, Path.GetFullPath(folder)), record.AbsoluteFolder]
            : [Path.GetFullPath(inputs)];
        var home = homes.MaxBy(candidate =>
            record.Inputs.Keys.Count(name => File.Exists(Path.Combine(candidate, name)))
        )!;

        // A file that the config names by its full path stays where it is when the study moves.
        string Find(string name) =>
            Path.GetFullPath(name, home) is var path
            && !File.Exists(path)
            && Path.IsPathFullyQualified(record.AbsoluteFolder)
            && Path.GetFullPath(name, record.AbsoluteFolder) is var old
            && record.Config.ToJsonString().Contains(JsonValue.Create(old).ToJsonString(), StringComparison.Ordinal)
                ? old
                : path;
        if (
            record
                .Inputs.Select(input => Check("input", input.Key, Find(input.Key), input.Value))
                .ToList()
                .Contains(false)
        )
        {
            _remarks.Add($"`{record.Name}` was not repeated, since its inputs differ.");
            return;
        }

        try
        {
            runner.Run(
                Node.From(Config(record), Manifest.FileName),
                home,
                options with
                {
                    Task = record.Name,
                    Seed = record.Seed,
                    OutputFolder = again,
                    Force = true,
                    RecordedFolder = record.Folder,
                }
            );
        }
        catch (Exception error) when (error is InputException or PluginException)
        {
            _differences.Add($"`{record.Name}` cannot be repeated: {error.Message.ReplaceLineEndings(" ")}");
            return;
        }

        foreach (var (name, hash) in record.Outputs)
        {
            var path = Path.Combine(again, name);
            if (File.Exists(path) && FilePaths.Sha256(path) == hash)
            {
                _remarks.Add($"`{record.Name}` gives the recorded {name} again.");
            }
            else if (File.Exists(path) && intact.Contains(name) && DifferByRounding(Path.Combine(folder, name), path))
            {
                _remarks.Add(
                    $"`{record.Name}` gives {name} again to nine digits, as another machine's arithmetic may."
                );
            }
            else
            {
                _differences.Add($"output '{name}' is different when `{record.Name}` is repeated.");
            }
        }
    }

    // The task alone, under the model that it had.
    private static JsonObject Config(TaskRecord record)
    {
        var config = record.Config.DeepClone().AsObject();
        var own = StudyTask.All.FirstOrDefault(task => task.Name == record.Name);
        foreach (var other in StudyTask.All.Where(task => task != own && task.Name != own?.DependsOn))
        {
            config.Remove(other.Name);
        }

        if (own?.ReplacesModel == false && record.Model is not null)
        {
            config["model"] = record.Model.DeepClone();
        }

        return config;
    }

    // Whole numbers, such as ids, must agree exactly.
    private static bool DifferByRounding(string recorded, string repeated)
    {
        static string[] Words(string path) => File.ReadAllText(path).Split([',', '\n', ' ', '{', '}', '[', ']']);
        return Math.Max(new FileInfo(recorded).Length, new FileInfo(repeated).Length) <= LargestCompared
            && (Words(recorded), Words(repeated)) is var (then, now)
            && then.Length == now.Length
            && then.Zip(now)
                .All(pair =>
                    pair.First == pair.Second
                    || (
                        Math.Max(pair.First.Length, pair.Second.Length) >= 15
                        && (pair.First + pair.Second).Contains('.')
                        && double.TryParse(pair.First, CultureInfo.InvariantCulture, out var a)
                        && double.TryParse(pair.Second, CultureInfo.InvariantCulture, out var b)
                        && Math.Abs(a - b) <= 1e-9 * Math.Abs(a)
                    )
                );
    }
}
