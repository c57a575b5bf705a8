using System.CommandLine;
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
        SetAction(parsed =>
        {
            var (name, terminal, all) = (
                parsed.GetRequiredValue(id),
                session.Terminal,
                session.Registry(parsed).Components
            );
            var found = all.Where(info =>
                    info.IsNamed(name) || info.QualifiedId.Equals(name, StringComparison.OrdinalIgnoreCase)
                )
                .ToList();
            if (Study.Keys.GetValueOrDefault(name) is { } section && ValueShape.Of(section).Form == ValueForm.Record)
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
                terminal.Line(
                    $"{info.Id}: {info.Contract.Words}, from {info.Plugin} {info.Source.Version}"
                        + (info.Aliases.Count > 0 ? $"; also named {string.Join(", ", info.Aliases)}" : "")
                        + (info.Citation is null ? "" : $"; after {info.Citation}")
                );
                Show(terminal, info.Type, info.Options);
            }
        });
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
