using System.Text.Json.Nodes;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Core.Models;
using Sampling.Engine.Core.Outputs;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine.Core.Runs;

/// <summary>A top-level key of a config, bound, with the columns, files and components that it names.</summary>
internal sealed record Section(object Value, JsonNode Json, string? Place, Binder Uses);

/// <summary>A bound config.</summary>
internal sealed class Study
{
    public const int FormatVersion = 1;

    private static readonly string[] VersionKeys = ["version", "requires"];

    private readonly Dictionary<string, Section> _sections = [];
    private readonly Dictionary<string, List<ColumnUse>> _columns = [];

    /// <param name="root">The config's nodes.</param>
    /// <param name="folder">What its paths are relative to.</param>
    /// <param name="tasks">The tasks and the components.</param>
    /// <param name="problems">The mistakes found while reading it.</param>
    /// <param name="repeats">The recorded task that the config repeats, under the rules of its day.</param>
    public Study(Node root, string folder, TaskCatalog tasks, List<Problem> problems, TaskRecord? repeats = null)
    {
        if (root is not MapNode map)
        {
            throw new InputException(
                $"a config is a set of sections such as `frame` and `draw`, but this is {Scalars.Found(root)}. "
                    + "`sampling init FRAME` prints one to start from.",
                root.Place
            );
        }

        Folder = folder;
        Place = root.Place;
        Tasks = tasks;
        Problems = problems;
        Repeats = repeats;
        Components = new(tasks.Registry, repeats?.Rules);
        Given = [.. map.Entries.Select(entry => entry.Key)];

        // These two explain any other mistake, so they are reported alone.
        Bind(map, VersionKeys);
        CheckFormatVersion();
        CheckRequiredPlugins();

        Bind(map, tasks.Keys.Except(VersionKeys));
        foreach (var entry in map.Entries.Where(entry => !tasks.Keys.Contains(entry.Key)))
        {
            Problems.Add(new($"unknown key '{entry.Key}'. {Spelling.Suggest(entry.Key, tasks.Keys)}", entry.Place));
        }

        Problems.AddRange(UnsuitedToSurvey(map));
    }

    /// <summary>The type of each top-level key that is not a task.</summary>
    public static IReadOnlyDictionary<string, Type> CommonKeys { get; } =
        new OrderedDictionary<string, Type>
        {
            ["version"] = typeof(int),
            ["requires"] = typeof(IReadOnlyDictionary<string, string>),
            ["seed"] = typeof(long),
            ["frame"] = typeof(FrameSection),
            [SurveySection.Key] = typeof(SurveySection),
            ["model"] = typeof(ModelSection),
        };

    public string Folder { get; }

    public string? Place { get; }

    public TaskCatalog Tasks { get; }

    public ComponentFactory Components { get; }

    /// <summary>The recorded task that <c>verify</c> is repeating, or null.</summary>
    public TaskRecord? Repeats { get; }

    public List<Problem> Problems { get; }

    /// <summary>The top-level keys as written, sound or not.</summary>
    public IReadOnlyList<string> Given { get; }

    /// <summary>Of a <c>frame</c> with mistakes, as much as it takes to check its file; otherwise null.</summary>
    public FrameSection? SoundPartOfFrame { get; private set; }

    public long? Seed => this["seed"]?.Value as long?;

    public IEnumerable<InputUse> Inputs => _sections.Values.SelectMany(section => section.Uses.Inputs);

    /// <summary>Whether a sample from elsewhere takes the place of the frame and the draw.</summary>
    public bool HasSurvey => Given.Contains(SurveySection.Key);

    /// <summary>The key of the section that names the file of units.</summary>
    public string FrameKey => HasSurvey ? SurveySection.Key : "frame";

    /// <summary>The task of this config that replaces the model, or null.</summary>
    public StudyTask? ModelFitter =>
        Tasks.All.FirstOrDefault(task => task.ReplacesModel && this[task.Name] is not null);

    public Section? this[string key] => _sections.GetValueOrDefault(key);

    /// <summary>The section of the given type, or null if the config has none.</summary>
    public T? Get<T>()
        where T : class => _sections.Values.Select(section => section.Value).OfType<T>().FirstOrDefault();

    /// <summary>The columns that a section names, even if it has mistakes.</summary>
    public IEnumerable<ColumnUse> Columns(string key) => _columns.GetValueOrDefault(key) ?? [];

    /// <summary>Whether the config lacks a key, other than by misspelling it.</summary>
    public bool Lacks(string key) =>
        !Given.Contains(key) && Given.Except(Tasks.Keys).All(unknown => Spelling.Meant(unknown, Tasks.Keys) != key);

    /// <summary>A binder for text that belongs with this config.</summary>
    public Binder NewBinder() => new(Components, Folder);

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

    private void Bind(MapNode map, IEnumerable<string> keys)
    {
        foreach (var key in keys)
        {
            if (map.Find(key) is not { } entry || (entry.Value.IsNull && key is "version" or "requires" or "seed"))
            {
                continue;
            }

            var binder = NewBinder();
            var value = entry.Value is MapNode inner ? inner with { Place = entry.Place } : entry.Value;
            if (Tasks.Bind(binder, key, key == "requires" ? Requirement.RangesAsText(value) : value) is { } bound)
            {
                _sections[key] = new(bound.Value!, bound.Json!, entry.Place, binder);
            }

            if (key == "frame" && this[key] is null && value is MapNode faulty)
            {
                SoundPartOfFrame = FileOf(faulty);
            }

            _columns[key] = binder.Columns;
            Problems.AddRange(binder.Problems);
        }
    }

    // A key that may be meant for the file's format stays, and spoils the rest, since the file would be misread without it.
    private FrameSection? FileOf(MapNode frame)
    {
        var own = RecordShape
            .Of(typeof(FrameSection))
            .Options.Select(option => option.Key)
            .Except(["path", "format"])
            .ToList();
        bool IsKept(Entry entry) => entry is { Key: "id", Value: ScalarNode } || Spelling.Meant(entry.Key, own) is null;
        return NewBinder()
                .Bind(frame with { Entries = frame.Entries.FindAll(IsKept) }, typeof(FrameSection), "frame")
                ?.Value as FrameSection;
    }

    private IEnumerable<Problem> UnsuitedToSurvey(MapNode map) =>
        map
            .Entries.Where(entry =>
                HasSurvey && (entry.Key is "frame" or "model" || Tasks[entry.Key] is { TakesSurvey: false })
            )
            .Select(entry => new Problem(
                $"`{entry.Key}` goes with a frame of the whole population, and `survey` is a sample that has none. Keep one of them.",
                entry.Place
            ));

    private void CheckFormatVersion()
    {
        if (this["version"] is { Value: int and not FormatVersion } version)
        {
            throw new InputException(
                $"this program reads configs of version {FormatVersion}, not {version.Value}. "
                    + "Update Sampling, or correct `version`.",
                version.Place
            );
        }
    }

    private void CheckRequiredPlugins()
    {
        if (this["requires"] is not { Value: IReadOnlyDictionary<string, string> required } section)
        {
            return;
        }

        var unmet = required
            .Select(entry => new Requirement(entry.Key, entry.Value))
            .Select(requirement =>
                requirement.Unmet(Tasks.Registry.Plugins, countsLabels: Repeats?.IsOfFirstRelease != true)
            )
            .OfType<string>()
            .ToList();
        if (unmet.Count > 0)
        {
            throw new InputException([.. Problems, .. unmet.Select(fault => new Problem(fault, section.Place))]);
        }
    }
}
