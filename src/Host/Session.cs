using System.CommandLine;
using Sampling.Engine;
using Sampling.Engine.Core.Runs;
using Sampling.Engine.Tasks;
using Sampling.Engine.Tasks.Compare;

namespace Sampling.Host;

/// <summary>What the commands of one invocation share: the terminal and the installed plugins.</summary>
internal sealed class Session(Terminal terminal)
{
    private readonly HashSet<string> _shown = [];
    private ComponentRegistry? _registry;

    public Terminal Terminal => terminal;

    /// <summary>The engine's own tasks, which are known before any plugin is looked for.</summary>
    public IReadOnlyList<StudyTask> OwnTasks { get; } = TaskServices.Resolve();

    public Option<string[]> Plugins { get; } =
        new("--plugins")
        {
            Description = "A further folder of plugins. May be repeated.",
            HelpName = "DIR",
            Recursive = true,
        };

    public ComponentRegistry Registry(ParseResult parsed)
    {
        var namesFolders = parsed.GetValue(Plugins) is [_, ..];
        _registry ??= namesFolders ? null : terminal.Loaded;
        return _registry ??= new(PluginOptions(parsed));
    }

    /// <param name="parsed">The command line.</param>
    /// <param name="work">Where a comparison is computed; by default in this process.</param>
    public TaskCatalog Tasks(ParseResult parsed, IComparisonWork? work = null) =>
        new(work is null ? OwnTasks : TaskServices.Resolve(work), Registry(parsed));

    public SamplingOptions PluginOptions(ParseResult parsed)
    {
        var options = new SamplingOptions { UseDefaultFolders = terminal.PluginFolders is null };
        foreach (var folder in (terminal.PluginFolders ?? []).Concat(parsed.GetValue(Plugins) ?? []))
        {
            options.PluginFolders.Add(folder);
        }

        return options;
    }

    /// <param name="except">A fault that is about to be shown as the error.</param>
    public void ShowPluginWarnings(string? except = null)
    {
        foreach (var warning in _registry?.Warnings ?? [])
        {
            if (_shown.Add(warning) && warning != except)
            {
                terminal.Warn(warning);
            }
        }
    }
}
