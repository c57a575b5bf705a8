using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Engine.Core.Runs;

/// <summary>The tasks that a study can have, in the order in which a run takes them. Immutable.</summary>
/// <remarks>The registered tasks come first, and then the plugins' by their ids.</remarks>
internal sealed class TaskCatalog
{
    /// <param name="registered">The tasks of the program itself.</param>
    /// <param name="registry">The plugins, whose metadata may declare more.</param>
    public TaskCatalog(IEnumerable<StudyTask> registered, ComponentRegistry registry)
    {
        Registry = registry;
        List<StudyTask> own = [.. registered];
        var added = new SortedDictionary<string, StudyTask>(StringComparer.Ordinal);
        foreach (var plugin in registry.Plugins)
        {
            foreach (var declared in plugin.Tasks())
            {
                if (CanName(declared.Id, own))
                {
                    added.TryAdd(declared.Id, new PluginTask(registry, plugin, declared));
                }
                else
                {
                    registry.Warn(
                        $"plugin '{plugin.Name}' has a task '{declared.Id}', which is left out: its id must be "
                            + "in kebab-case, and no section of Sampling's own."
                    );
                }
            }
        }

        All = [.. own, .. added.Values];
    }

    public ComponentRegistry Registry { get; }

    public IReadOnlyList<StudyTask> All { get; }

    /// <summary>Every top-level key of a config.</summary>
    public IEnumerable<string> Keys => Study.CommonKeys.Keys.Concat(All.Select(task => task.Name));

    public StudyTask? this[string name] => All.FirstOrDefault(task => task.Name == name);

    /// <summary>Whether a plugin's task may have this id.</summary>
    public static bool CanName(string id, IEnumerable<StudyTask> registered) =>
        id is [>= 'a' and <= 'z', ..]
        && id.Split('-')
            .All(word =>
                word.Length > 0 && word.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter))
            )
        && id != Manifest.ReadingTime
        && !Study.CommonKeys.ContainsKey(id)
        && registered.All(task => task.Name != id);

    /// <summary>The type that a top-level key binds to, or null if there is no such key.</summary>
    public Type? TypeOf(string key) => Study.CommonKeys.GetValueOrDefault(key) ?? this[key]?.SectionType;

    /// <summary>Binds the value of a top-level key.</summary>
    public Bound? Bind(Binder binder, string key, Node value) =>
        Study.CommonKeys.TryGetValue(key, out var type)
            ? binder.Bind(value, type, key)
            : this[key]!.Bind(binder, value);

    /// <summary>Recorded tasks in the order of a run. Those that are not installed come last.</summary>
    public List<TaskRecord> InOrder(IEnumerable<TaskRecord> records) =>
        [.. records.OrderBy(record => All.TakeWhile(task => task.Name != record.Name).Count())];
}
