using System.CommandLine;
using Sampling.Engine;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Reference;
using Sampling.Engine.Core.Runs;

namespace Sampling.Host;

internal sealed class DescribeCommand : Command
{
    public DescribeCommand(Session session)
        : base("describe", "Show what a component or a section of the config does, and its options.")
    {
        var id = new Argument<string>("ID") { Description = "An id from `list`, or a section such as draw." };
        Add(id);
        SetAction(parsed => Describe(parsed.GetRequiredValue(id), session.Tasks(parsed), session.Terminal));
    }

    private static void Describe(string name, TaskCatalog tasks, Terminal terminal)
    {
        var all = tasks.Registry.Components;
        var found = all.Where(info =>
                info.IsNamed(name) || info.QualifiedId.Equals(name, StringComparison.OrdinalIgnoreCase)
            )
            .ToList();

        // A plugin's task is described below, as the component that it is.
        var section = tasks[name] is PluginTask ? null : tasks.TypeOf(name);
        if (section is not null && ValueShape.Of(section).Form == ValueForm.Record)
        {
            terminal.Line($"{name}: a section of the config");
            Show(terminal, section, RecordShape.Of(section));
        }
        else if (found.Count == 0)
        {
            throw new InputException(
                $"unknown component '{name}'. {Spelling.Suggest(name, all.Select(info => info.Id))}"
            );
        }

        foreach (var info in found)
        {
            terminal.Line(string.Join("; ", Headline(info)));
            Show(terminal, info.Type, info.Options);
        }
    }

    private static IEnumerable<string> Headline(ComponentInfo info)
    {
        var role = info.Contract.Contract == typeof(ITask) ? "a section of the config" : info.Contract.Words;
        yield return $"{info.Id}: {role}, from {info.Plugin} {info.Source.Version}";
        if (info.Aliases.Count > 0)
        {
            yield return $"also named {string.Join(", ", info.Aliases)}";
        }

        if (info.Citation is not null)
        {
            yield return $"after {info.Citation}";
        }
    }

    private static void Show(Terminal terminal, Type type, RecordShape? options)
    {
        terminal.Line($"{XmlDocs.Summary(type)} {XmlDocs.Remarks(type)}".Trim());
        terminal.Line();
        if (options is { Options.Count: > 0 })
        {
            terminal.Show(OptionTable.Of(options));
            terminal.Line();
        }
    }
}
