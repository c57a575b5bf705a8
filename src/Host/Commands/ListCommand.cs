using System.CommandLine;
using System.Text.Json.Nodes;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Outputs;

namespace Sampling.Host;

internal sealed class ListCommand : Command
{
    public ListCommand(Session session)
        : base("list", "List the installed designs, estimators and other components.")
    {
        var kind = new Argument<string?>("KIND")
        {
            Description = "Only this kind, such as design or estimator.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var json = new Option<bool>("--json") { Description = "Print an array of {kind, id, plugin, summary}." };
        Add(kind);
        Add(json);
        SetAction(parsed =>
        {
            var (registry, wanted) = (
                session.Registry(parsed),
                parsed.GetValue(kind) is { } name ? ComponentKind.Named(name) : null
            );
            var components = registry.Components.Where(info => wanted is null || info.Contract == wanted).ToList();
            if (parsed.GetValue(json))
            {
                session.Terminal.Out.Write(
                    Manifest.JsonText(
                        new JsonArray([
                            .. components.Select(info => new JsonObject
                            {
                                ["kind"] = info.Kind,
                                ["id"] = info.Id,
                                ["plugin"] = info.Plugin,
                                ["summary"] = info.Summary,
                            }),
                        ])
                    )
                );
                return;
            }

            foreach (var group in components.GroupBy(info => info.Kind))
            {
                session.Terminal.Show(
                    new TableBlock(
                        [group.Key, "plugin", "summary"],
                        [.. group.Select(info => new[] { registry.NameOf(info), info.Plugin, info.Summary })]
                    )
                );
                session.Terminal.Line();
            }
        });
    }
}
