using System.CommandLine;
using Sampling.Engine;

namespace Sampling.Host;

/// <summary>What the commands of one invocation share: the terminal and the installed plugins.</summary>
internal sealed class Session(Terminal terminal)
{
    private readonly HashSet<string> _shown = [];
    private ComponentRegistry? _registry;

    public Terminal Terminal => terminal;

    public Option<string[]> Plugins { get; } =
        new("--plugins")
        {
            Description = "A further folder of plugins. May be repeated.",
            HelpName = "DIR",
            Recursive = true,
        };

    public ComponentRegistry Registry(ParseResult parsed) =>
        _registry ??= (parsed.GetValue(Plugins) is [_, ..] ? null : terminal.Loaded) ?? new(PluginOptions(parsed));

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
        foreach (var warning in _registry?.Warnings.Where(_shown.Add).Where(warning => warning != except) ?? [])
        {
            terminal.Warn(warning);
        }
    }
}
