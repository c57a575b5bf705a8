using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine.Core.Outputs;

/// <summary>
/// The record of a run folder. It keeps each task apart, since tasks may run on different days with different settings.
/// </summary>
internal sealed class Manifest
{
    public const string FileName = "manifest.json";
    public const string ReportName = "report.html";
    public const string PluginHashesKey = "plugin_hashes";
    public const int FormatVersion = 1;

    /// <summary>The entry of the timings that is no task's.</summary>
    public const string ReadingTime = "read";

    public static string ProgramVersion { get; } = PluginVersion.Of(typeof(Manifest).Assembly);

    /// <summary>The tasks whose outputs are in the folder, in the order in which they ran.</summary>
    public List<TaskRecord> Tasks { get; } = [];

    public string? ReportHash { get; set; }

    public TaskRecord? this[string task] => Tasks.Find(record => record.Name == task);

    /// <summary>The manifest of a folder; an empty one if it has none.</summary>
    public static Manifest Read(string folder)
    {
        var (manifest, path) = (new Manifest(), Path.Combine(folder, FileName));
        if (!File.Exists(path))
        {
            return manifest;
        }

        try
        {
            using var file = File.OpenRead(path);
            var json = JsonNode.Parse(file, documentOptions: new() { MaxDepth = 256 })!;
            if (json["format_version"]!.GetValue<int>() is > FormatVersion and var version)
            {
                throw new InputException(
                    $"this folder is of format {version}, from a later Sampling. Update the program.",
                    FilePaths.Shown(path)
                );
            }

            manifest.Tasks.AddRange(
                json["tasks"]!.AsObject().Select(task => TaskRecord.From(task.Key, task.Value!.AsObject(), json))
            );
            manifest.ReportHash = json["outputs"]![ReportName]?.GetValue<string>();
            return manifest;
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or InvalidOperationException
                        or NullReferenceException
                        or FormatException
                        or ArgumentException
            )
        {
            throw new InputException(
                "this is damaged, or is not Sampling's manifest. Restore it, or use another folder.",
                FilePaths.Shown(path)
            );
        }
    }

    /// <summary>Writes JSON as every output does: indented, in UTF-8, with line feeds.</summary>
    public static void WriteJson(Stream stream, JsonNode json)
    {
        using (
            var writer = new Utf8JsonWriter(
                stream,
                new()
                {
                    Indented = true,
                    NewLine = "\n",
                    Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
                }
            )
        )
        {
            json.WriteTo(writer);
        }

        stream.WriteByte((byte)'\n');
    }

    public static string JsonText(JsonNode json)
    {
        using var buffer = new MemoryStream();
        WriteJson(buffer, json);
        return System.Text.Encoding.UTF8.GetString(buffer.ToArray());
    }

    /// <summary>
    /// The latest config and seed, everything else gathered over the tasks, and then the tasks' own records.
    /// </summary>
    public JsonObject ToJson()
    {
        var latest = Tasks[^1];
        var outputs = Gather(record => TaskRecord.ToJson(record.Outputs));
        if (ReportHash is not null)
        {
            outputs[ReportName] = ReportHash;
        }

        var tasks = new JsonObject();
        Tasks.ForEach(record => tasks.Add(record.Name, record.ToJson(latest)));
        return new()
        {
            ["format_version"] = FormatVersion,
            ["sampling_version"] = ProgramVersion,
            ["generator"] = RandomSource.Algorithm,
            ["seed"] = latest.Seed,
            ["config"] = latest.Config.DeepClone(),
            ["inputs"] = Gather(record => TaskRecord.ToJson(record.Inputs)),
            ["outputs"] = outputs,
            ["plugins"] = Gather(record => TaskRecord.ToJson(record.Plugins)),
            [PluginHashesKey] = Gather(record => TaskRecord.ToJson(record.PluginHashes)),
            ["timings"] = Gather(record =>
                new() { [ReadingTime] = record.ReadSeconds, [record.Name] = record.Seconds }
            ),
            ["diagnostics"] = Gather(record => record.Diagnostics),
            ["warnings"] = new JsonArray([
                .. Tasks.SelectMany(record => record.Warnings).Distinct().Select(warning => (JsonNode)warning),
            ]),
            ["tasks"] = tasks,
        };
    }

    private JsonObject Gather(Func<TaskRecord, JsonObject> part)
    {
        var all = new JsonObject();
        foreach (var record in Tasks)
        {
            foreach (var (key, value) in part(record))
            {
                all[key] = value?.DeepClone();
            }
        }

        return all;
    }
}
