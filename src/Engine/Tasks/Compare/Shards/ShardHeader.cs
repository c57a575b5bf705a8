using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Compare.Shards;

/// <summary>
/// What a file of finished work belongs to. It holds all that tells one study from another, and all that a merge needs
/// beside the tallies.
/// </summary>
internal sealed record ShardHeader
{
    public required Shard Shard { get; init; }

    public required long Seed { get; init; }

    /// <summary>
    /// The resolved <c>frame</c>, <c>model</c> and <c>compare</c> sections, with the seed: a config that repeats the
    /// study alone.
    /// </summary>
    public required JsonObject Config { get; init; }

    /// <summary>What the config's paths are relative to.</summary>
    public required string Folder { get; init; }

    /// <summary>The SHA-256 of each input, by its path relative to the config.</summary>
    public required Dictionary<string, string> Inputs { get; init; }

    /// <summary>The version and hash of the program and of each installed plugin.</summary>
    public required Dictionary<string, string> Builds { get; init; }

    /// <summary>The version of each plugin that the work used.</summary>
    public Dictionary<string, string>? Plugins { get; init; }

    /// <summary>The <see cref="TaskRecord.PluginHashes"/> of those plugins.</summary>
    public Dictionary<string, string>? PluginHashes { get; init; }

    /// <summary>The <see cref="TaskRecord.Defaults"/> that the work used.</summary>
    public Dictionary<string, string>? Defaults { get; init; }

    public required Layout Layout { get; init; }

    public static ShardHeader Of(StudyRun run, Layout layout, Shard shard)
    {
        var config = new JsonObject { ["seed"] = run.Seed, ["frame"] = run.Study["frame"]?.Json.DeepClone() };
        if (run.ResolvedModel is { } model)
        {
            config["model"] = model.DeepClone();
        }

        config[CompareTask.TaskName] = run.Study[CompareTask.TaskName]!.Json.DeepClone();
        static string Build(object? version, string path) => $"{version} ({FilePaths.Sha256(path)[..12]})";
        var builds = run
            .Registry.Plugins.Where(plugin => plugin.Version is not null && plugin.AssemblyPath != "")
            .ToDictionary(
                plugin => $"the plugin '{plugin.Name}'",
                plugin => Build(plugin.Version, plugin.AssemblyPath)
            );
        builds["the program"] =
            $"{Manifest.ProgramVersion} ({typeof(ShardHeader).Module.ModuleVersionId.ToString("N")[..12]})";
        return new()
        {
            Shard = shard,
            Seed = run.Seed,
            Config = config,
            Folder = run.Study.Folder,
            Inputs = run.InputHashes("model", CompareTask.TaskName),
            Builds = builds,
            Layout = layout,
        };
    }

    /// <summary>A short name that two runs share only if they have the same config, seed and data.</summary>
    public string Key() => Digest(Config.ToJsonString() + string.Join(' ', Inputs.Values));

    public static string Digest(string text) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)))[..12];

    /// <summary>
    /// How this study differs from an expected one, or null. A plugin that only one side has cannot have been used by
    /// both.
    /// </summary>
    public string? DifferenceFrom(ShardHeader expected)
    {
        var settings = expected
            .Config.Concat(Config)
            .Select(section => section.Key)
            .Distinct()
            .SelectMany(key => JsonChanges.Between(key, expected.Config[key], Config[key]))
            .Select(change => change.Brief);
        var inputs = Inputs
            .Where(input => expected.Inputs.GetValueOrDefault(input.Key) != input.Value)
            .Select(input => $"the contents of '{input.Key}' differ");
        var builds = Builds
            .Where(build => expected.Builds.GetValueOrDefault(build.Key, build.Value) != build.Value)
            .Select(build => $"{build.Key} is {build.Value}, not {expected.Builds[build.Key]}");
        return settings.Concat(inputs).Concat(builds).FirstOrDefault();
    }
}
