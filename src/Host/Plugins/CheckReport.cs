using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Plugins;
using Sampling.Testing;

namespace Sampling.Host;

/// <summary>The record of a <c>plugin check</c>: which files were checked, what held, and what was not tested.</summary>
internal sealed class CheckReport
{
    private const string Title = "Sampling plugin check";

    private static readonly string[] AlwaysOnTrust =
    [
        "what the code does beside its statistics: it runs with the user's rights",
        "options and frames other than those tried",
        "results on another kind of processor or operating system",
    ];

    private readonly string _path;
    private readonly string _time = DateTime.UtcNow.ToString("yyyy-MM-ddTHH:mm:ssZ", CultureInfo.InvariantCulture);
    private readonly List<CheckedPlugin> _plugins = [];

    /// <summary>Refuses a path that cannot be written now, rather than after the checks.</summary>
    /// <param name="path">The report's file.</param>
    /// <param name="checkedFolder">The folder whose files it must not overwrite.</param>
    public CheckReport(string path, string checkedFolder)
    {
        if (path == "" || Directory.Exists(path))
        {
            throw new InputException("--report needs the name of a file, such as check.txt or check.json.");
        }

        _path = FilePaths.Real(path);
        var isInside = _path.StartsWith(
            FilePaths.Real(checkedFolder) + Path.DirectorySeparatorChar,
            StringComparison.Ordinal
        );
        if (isInside && File.Exists(_path) && !IsReport(_path))
        {
            throw new InputException("this is a file of the plugin. Give the report another name.", path);
        }

        Directory.CreateDirectory(Path.GetDirectoryName(_path)!);
    }

    private static string Platform =>
        $"{RuntimeInformation.RuntimeIdentifier}, {RuntimeInformation.FrameworkDescription}";

    public void Add(Plugin plugin, List<Verdict> verdicts)
    {
        var files = Directory
            .EnumerateFiles(plugin.Folder, "*", SearchOption.AllDirectories)
            .Where(file => FilePaths.Real(file) != _path)
            .ToDictionary(file => FilePaths.Portable(plugin.Folder, file), FilePaths.Sha256);
        _plugins.Add(new(plugin, new(files, StringComparer.Ordinal), verdicts));
    }

    public void Write(string summary)
    {
        var isJson = _path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        var lines = Lines(summary).Select(line => line.ReplaceLineEndings(" ") + "\n");
        File.WriteAllText(_path, isJson ? Manifest.JsonText(Json(summary)) : string.Concat(lines));
    }

    private static bool IsReport(string path) =>
        File.ReadLines(path).Take(2).Any(line => line.Contains(Title, StringComparison.Ordinal));

    private static string Outcome(Verdict verdict) =>
        verdict switch
        {
            { Passed: false } => "failed",
            { Held: [] } => "not tested",
            _ => "passed",
        };

    private static JsonArray Texts(IEnumerable<string> texts) => new([.. texts.Select(text => (JsonNode)text)]);

    private static JsonObject Json(CheckedPlugin plugin) =>
        new()
        {
            ["name"] = plugin.Source.Name,
            ["version"] = plugin.Source.Version,
            ["sha256"] = plugin.Hash,
            ["files"] = TaskRecord.ToJson(plugin.Files),
            ["components"] = new JsonArray([.. plugin.Verdicts.Select(Json)]),
        };

    private static JsonObject Json(Verdict verdict) =>
        new()
        {
            ["kind"] = verdict.Kind,
            ["id"] = verdict.Id,
            ["outcome"] = Outcome(verdict),
            ["claims_held"] = Texts(verdict.Held),
            ["faults"] = Texts(verdict.Faults),
            ["standard_errors"] = new JsonArray([.. verdict.Measures.Select(Json)]),
            ["taken_on_trust"] = Texts(verdict.TakenOnTrust),
            ["tried"] = Texts(verdict.Tried),
        };

    private static JsonObject Json(ErrorMeasure measure) =>
        new()
        {
            ["setting"] = measure.Setting,
            ["se_ratio"] = double.IsFinite(measure.StandardErrorRatio) ? measure.StandardErrorRatio : null,
            ["coverage"] = measure.Coverage,
        };

    private static IEnumerable<string> Lines(CheckedPlugin plugin) =>
        [
            "",
            $"Plugin {plugin.Source.Name} {plugin.Source.Version}, SHA-256 {plugin.Hash}",
            .. List("Files", plugin.Files.Select(file => $"{file.Value}  {file.Key}")),
            .. plugin.Verdicts.SelectMany(Lines),
        ];

    private static IEnumerable<string> Lines(Verdict verdict) =>
        [
            "",
            $"{verdict.Kind} {verdict.Id}: {Outcome(verdict)}",
            .. List("Faults", verdict.Faults),
            .. List("Claims that held", verdict.Held),
            .. List("Measured", verdict.Measures.Select(measure => measure.ToString())),
            .. List("Taken on trust", verdict.TakenOnTrust),
            .. List("Tried on", verdict.Tried),
        ];

    private static IEnumerable<string> List(string heading, IEnumerable<string> items) =>
        items.Any() ? [$"  {heading}:", .. items.Select(item => $"    {item}")] : [];

    private JsonObject Json(string summary) =>
        new()
        {
            ["title"] = Title,
            ["passed"] = _plugins.SelectMany(plugin => plugin.Verdicts).All(verdict => verdict.Passed),
            ["summary"] = summary,
            ["time"] = _time,
            ["sampling_version"] = Manifest.ProgramVersion,
            ["platform"] = Platform,
            ["taken_on_trust"] = Texts(AlwaysOnTrust),
            ["plugins"] = new JsonArray([.. _plugins.Select(Json)]),
        };

    private IEnumerable<string> Lines(string summary) =>
        [
            Title,
            $"Made at {_time} by Sampling {Manifest.ProgramVersion} on {Platform}.",
            summary,
            .. List("Taken on trust of every component", AlwaysOnTrust),
            .. _plugins.SelectMany(Lines),
        ];

    private sealed record CheckedPlugin(Plugin Source, SortedDictionary<string, string> Files, List<Verdict> Verdicts)
    {
        public string Hash => Files[Path.GetFileName(Source.AssemblyPath)];
    }
}
