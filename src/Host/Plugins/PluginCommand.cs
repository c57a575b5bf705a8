using System.CommandLine;
using Sampling.Engine;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Host;

internal sealed class PluginCommand : Command
{
    private readonly Session _session;

    public PluginCommand(Session session)
        : base("plugin", "Write, check, install and remove plugins.")
    {
        _session = session;
        var kind = new Option<string>("--kind")
        {
            Description = $"One of {string.Join(", ", Scaffold.Kinds)}.",
            DefaultValueFactory = _ => Scaffold.DefaultKind,
            HelpName = "KIND",
        };
        var folder = new Option<string>("--out")
        {
            Description = "The project's folder. By default NAME.",
            HelpName = "DIR",
        };
        Subcommand(
            "new",
            "Write a working plugin project.",
            "NAME",
            "The plugin's name, such as Acme.Designs.",
            (parsed, name) => New(name, parsed.GetValue(folder) ?? name, parsed.GetValue(kind)!),
            kind,
            folder
        );
        Add(new CheckCommand(session));
        Add(CheckCommand.SecondProcessCommand());
        Subcommand(
            "add",
            "Install a plugin for this user. A plugin is code that runs with your rights.",
            "SOURCE",
            "The output of `dotnet publish`, or a .nupkg.",
            Install
        );
        Subcommand("remove", "Remove a plugin that `add` installed.", "NAME", "The plugin's name.", (_, name) =>
            Say(Store.Remove(name))
        );
        var list = new Command("list", "List the installed plugins.");
        list.SetAction(List);
        Add(list);
    }

    private static PluginStore Store => new(SamplingOptions.UserFolder);

    private Terminal Terminal => _session.Terminal;

    private void Subcommand(
        string name,
        string summary,
        string argumentName,
        string meaning,
        Func<ParseResult, string, int> action,
        params Option[] options
    )
    {
        var argument = new Argument<string>(argumentName) { Description = meaning };
        var command = new Command(name, summary) { argument };
        Array.ForEach(options, command.Add);
        command.SetAction(parsed => action(parsed, parsed.GetRequiredValue(argument)));
        Add(command);
    }

    private int Say(params string[] lines)
    {
        Array.ForEach(lines, Terminal.Line);
        return ExitCodes.Done;
    }

    private int New(string name, string folder, string kind)
    {
        var id = Scaffold.Write(name, folder, kind);
        return Say(
            $"Wrote the plugin {name}, with the component '{id}', to {folder}. From there:",
            $"  dotnet publish {name}.csproj -o publish",
            "  sampling plugin check publish",
            "  sampling plugin add publish",
            "  sampling run study.yaml"
        );
    }

    private int Install(ParseResult parsed, string source)
    {
        var installation = Store.Add(source);
        Terminal.Line(installation.Summary);
        foreach (var clash in installation.Clashes(_session.Registry(parsed)))
        {
            Terminal.Warn(clash);
        }

        return ExitCodes.Done;
    }

    private void List(ParseResult parsed)
    {
        static string[] Row(Plugin plugin)
        {
            // Counting loads the plugin, which may show a fault.
            var count = plugin.Components.Count;
            return [plugin.Name, plugin.Version ?? "", plugin.Fault is null ? $"{count}" : "faulty", plugin.Folder];
        }

        Terminal.Show(
            new TableBlock(
                ["plugin", "version", "components", "folder"],
                [.. _session.Registry(parsed).Plugins.Select(Row)]
            )
        );
    }
}
