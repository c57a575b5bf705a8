using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Plugins;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Core.Outputs;

/// <summary>All that it takes to repeat one task and to check its outputs.</summary>
internal sealed record TaskRecord
{
    public required string Name { get; init; }

    public required long Seed { get; init; }

    /// <summary>The resolved config.</summary>
    public required JsonObject Config { get; init; }

    /// <summary>The config's folder relative to the run folder, so that the two can move together.</summary>
    public required string Folder { get; init; }

    /// <summary>The config's folder as it then was, for a run folder that moved alone.</summary>
    public required string AbsoluteFolder { get; init; }

    /// <summary>The SHA-256 of each input, by its path relative to the config.</summary>
    public required IReadOnlyDictionary<string, string> Inputs { get; init; }

    /// <summary>The SHA-256 of each output, by its name.</summary>
    public required IReadOnlyDictionary<string, string> Outputs { get; init; }

    /// <summary>The version of each plugin in use.</summary>
    public required IReadOnlyDictionary<string, string> Plugins { get; init; }

    /// <summary>The SHA-256 of each plugin in use. The first release recorded none.</summary>
    public IReadOnlyDictionary<string, string> PluginHashes { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>The resolved model in force after the task, which a fit may have replaced; null for none.</summary>
    public JsonNode? Model { get; init; }

    /// <summary>
    /// The corrected options of components that the config does not name, such as a default estimator's, as YAML.
    /// </summary>
    public IReadOnlyDictionary<string, string> Defaults { get; init; } = ImmutableDictionary<string, string>.Empty;

    /// <summary>What it takes to bind the config as it was bound then.</summary>
    public RecordedRules Rules => new(Plugins.Keys, Defaults);

    /// <summary>What the task keeps for later tasks.</summary>
    public JsonObject State { get; init; } = [];

    /// <summary>The answer and the methods in words, for the report of a later run.</summary>
    public string Answer { get; init; } = "";

    public string Methods { get; init; } = "";

    public JsonObject Diagnostics { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string Version { get; init; } = Manifest.ProgramVersion;

    public bool IsOfFirstRelease => Version == FirstRelease.Version;

    public double ReadSeconds { get; init; }

    public double Seconds { get; init; }

    public static TaskRecord From(string name, JsonObject json, JsonNode manifest) =>
        new()
        {
            Name = name,
            Seed = (json["seed"] ?? manifest["seed"])!.GetValue<long>(),
            Config = (json["config"] ?? manifest["config"])!.AsObject(),
            Folder = json["folder"]!.GetValue<string>(),
            AbsoluteFolder = json["absolute_folder"]!.GetValue<string>(),
            Inputs = Texts(json["inputs"]!),
            Outputs = InFolder(Texts(json["outputs"]!)),
            Plugins = Texts(json["plugins"]!),
            PluginHashes = Texts(json[Manifest.PluginHashesKey] ?? new JsonObject()),
            Defaults = Texts(json["defaults"] ?? new JsonObject()),
            Model = json["model"],
            State = json["state"]!.AsObject(),
            Answer = json["answer"]!.GetValue<string>(),
            Methods = json["methods"]!.GetValue<string>(),
            Diagnostics = json["diagnostics"]!.AsObject(),
            Warnings = [.. json["warnings"]!.AsArray().Select(warning => warning!.GetValue<string>())],
            Version = json["sampling_version"]!.GetValue<string>(),
            ReadSeconds = manifest["timings"]![Manifest.ReadingTime]!.GetValue<double>(),
            Seconds = manifest["timings"]![name]!.GetValue<double>(),
        };

    public static JsonObject ToJson(IReadOnlyDictionary<string, string> texts)
    {
        var json = new JsonObject();
        foreach (var (key, text) in texts)
        {
            json.Add(key, text);
        }

        return json;
    }

    /// <summary>The record, with the seed and the config only where they differ from the manifest's own.</summary>
    public JsonObject ToJson(TaskRecord latest)
    {
        var json = new JsonObject
        {
            ["sampling_version"] = Version,
            ["answer"] = Answer,
            ["methods"] = Methods,
            ["folder"] = Folder,
            ["absolute_folder"] = AbsoluteFolder,
            ["inputs"] = ToJson(Inputs),
            ["outputs"] = ToJson(Outputs),
            ["plugins"] = ToJson(Plugins),
            [Manifest.PluginHashesKey] = ToJson(PluginHashes),
            ["defaults"] = ToJson(Defaults),
            ["model"] = Model?.DeepClone(),
            ["state"] = State.DeepClone(),
            ["diagnostics"] = Diagnostics.DeepClone(),
            ["warnings"] = new JsonArray([.. Warnings.Select(warning => (JsonNode)warning)]),
        };
        if (!ReferenceEquals(Config, latest.Config) && Config.ToJsonString() != latest.Config.ToJsonString())
        {
            (json["seed"], json["config"]) = (Seed, Config.DeepClone());
        }

        return json;
    }

    private static Dictionary<string, string> InFolder(Dictionary<string, string> outputs) =>
        outputs.Keys.All(file => Path.GetFileName(file) == file)
            ? outputs
            : throw new FormatException("An output lies outside the folder.");

    private static Dictionary<string, string> Texts(JsonNode json) =>
        json.AsObject().ToDictionary(pair => pair.Key, pair => pair.Value!.GetValue<string>());
}
