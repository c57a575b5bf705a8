using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Models;

namespace Sampling.Engine.Core.Runs;

/// <summary>A top-level key of a config, bound, with the columns, files and components that it names.</summary>
internal sealed record Section(object Value, JsonNode Json, string? Place, Binder Uses);

/// <summary>A bound config.</summary>
internal sealed class Study
{
    public const int FormatVersion = 1;

    private readonly Dictionary<string, Section> _sections = [];
    private readonly Dictionary<string, List<ColumnUse>> _columns = [];

    /// <param name="root">The config's nodes.</param>
    /// <param name="folder">What its paths are relative to.</param>
    /// <param name="registry">The components.</param>
    /// <param name="problems">The mistakes found while reading it.</param>
    public Study(Node root, string folder, ComponentRegistry registry, List<Problem> problems)
    {
        (Folder, Problems, Place) = (folder, problems, root.Place);
        if (root is not MapNode map)
        {
            throw new InputException(
                $"a config is a set of sections such as `frame` and `draw`, but this is {Scalars.Found(root)}. `sampling init FRAME` prints one to start from.",
                root.Place
            );
        }

        // These two explain any other mistake, so they are reported alone.
        Bind(map, registry, "version", "requires");
        CheckVersions(registry);
        Bind(map, registry, [.. Keys.Keys.Skip(2)]);
        Problems.AddRange(
            map.Entries.Where(entry => !Keys.ContainsKey(entry.Key))
                .Select(entry => new Problem(
                    $"unknown key '{entry.Key}'. {Spelling.Suggest(entry.Key, Keys.Keys)}",
                    entry.Place
                ))
        );
        Given = [.. map.Entries.Select(entry => entry.Key)];
    }

    /// <summary>The type of each top-level key.</summary>
    public static IReadOnlyDictionary<string, Type> Keys { get; } =
        new OrderedDictionary<string, Type>([
            new("version", typeof(int)),
            new("requires", typeof(IReadOnlyDictionary<string, string>)),
            new("seed", typeof(long)),
            new("frame", typeof(FrameSection)),
            new("model", typeof(ModelSection)),
            .. StudyTask.All.Select(task => KeyValuePair.Create(task.Name, task.SectionType)),
        ]);

    public string Folder { get; }

    public string? Place { get; }

    public List<Problem> Problems { get; }

    /// <summary>The top-level keys as written, sound or not.</summary>
    public IReadOnlyList<string> Given { get; }

    public long? Seed => this["seed"]?.Value as long?;

    public IEnumerable<InputUse> Inputs => _sections.Values.SelectMany(section => section.Uses.Inputs);

    public Section? this[string key] => _sections.GetValueOrDefault(key);

    /// <summary>The section of the given type, or null if the config has none.</summary>
    public T? Get<T>()
        where T : class => _sections.Values.Select(section => section.Value).OfType<T>().FirstOrDefault();

    /// <summary>The columns that a section names, even if it has mistakes.</summary>
    public IEnumerable<ColumnUse> Columns(string key) => _columns.GetValueOrDefault(key) ?? [];

    /// <summary>The config with its defaults filled in. It binds to the same study again.</summary>
    public JsonObject Resolved(long seed)
    {
        var json = new JsonObject { ["version"] = FormatVersion, ["seed"] = seed };
        foreach (var (key, section) in _sections)
        {
            json.TryAdd(key, section.Json.DeepClone());
        }

        return json;
    }

    private void Bind(MapNode map, ComponentRegistry registry, params string[] keys)
    {
        foreach (var key in keys)
        {
            if (map.Find(key) is not { } entry || (entry.Value.IsNull && key is "version" or "requires" or "seed"))
            {
                continue;
            }

            var binder = new Binder(registry, Folder);
            if (
                binder.Bind(
                    entry.Value is MapNode inner ? inner with { Place = entry.Place } : entry.Value,
                    Keys[key],
                    key
                ) is
                { } bound
            )
            {
                _sections[key] = new(bound.Value!, bound.Json!, entry.Place, binder);
            }

            _columns[key] = binder.Columns;
            Problems.AddRange(binder.Problems);
        }
    }

    private void CheckVersions(ComponentRegistry registry)
    {
        if (this["version"] is { Value: int and not FormatVersion } version)
        {
            throw new InputException(
                $"this program reads configs of version {FormatVersion}, not {version.Value}. Update Sampling, or correct `version`.",
                version.Place
            );
        }

        var unmet = new List<Problem>();
        foreach (
            var (name, least) in Get<IReadOnlyDictionary<string, string>>() ?? ImmutableDictionary<string, string>.Empty
        )
        {
            var installed = registry.Plugins.FirstOrDefault(plugin =>
                plugin.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
            );
            var fault =
                !Version.TryParse(least.Contains('.') ? least : least + ".0", out var wanted)
                    ? $"'{least}' is not a version such as \"1.2\"."
                : installed is null
                    ? $"the config requires the plugin '{name}' {least}, which is not installed. Install it with `sampling plugin add`."
                : installed.Fault is not null ? throw installed.Fault
                : installed.Version < new Version(wanted.Major, wanted.Minor, Math.Max(0, wanted.Build))
                    ? $"the config requires the plugin '{name}' {least} or later, but {installed.Version} is installed."
                : null;
            if (fault is not null)
            {
                unmet.Add(new(fault, this["requires"]!.Place));
            }
        }

        if (unmet.Count > 0)
        {
            throw new InputException([.. Problems, .. unmet]);
        }
    }
}
