using System.Text;
using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>Writes a choice as a config that runs from the output folder.</summary>
internal static class Recommendation
{
    public static string Of(Choice choice, Advice advice, StudyRun run)
    {
        var request = advice.Request;
        List<string> variables = [.. request.Targets.Select(target => target.Column).Distinct()];
        var (entrant, text) = (choice.Entrant, new StringBuilder());
        void Section(string name, JsonObject keys, string prefix = "") =>
            text.Append(prefix)
                .Append(name)
                .Append(":\n")
                .AppendJoin(
                    "",
                    keys.Where(key => key.Value is not null)
                        .Select(key => $"{prefix}  {key.Key}: {FlowYaml.Of(Moved(key.Value, run))}\n")
                );

        text.Append(
            FormattableString.Invariant(
                $"# The best {(entrant.IsProbability ? "probability" : "purposive")} design that `advise` found.\nseed: {run.Seed}\n"
            )
        );
        if (run.Study["requires"]?.Json is JsonObject { Count: > 0 } requires)
        {
            Section("requires", requires);
        }

        if (run.Study["frame"]?.Json is JsonObject frame && run.Options.Frame is null)
        {
            Section("frame", frame);
        }

        if (run.ResolvedModel is JsonObject model)
        {
            Section("model", model);
        }

        Section("draw", new() { ["n"] = advice.Ranking.Size, ["design"] = entrant.Design.Offer.Written.DeepClone() });
        text.Append(Instructions(request));
        Section(
            "estimate",
            new()
            {
                ["variables"] = new JsonArray([
                    .. variables.DefaultIfEmpty("y").Select(variable => (JsonNode)variable),
                ]),
                ["observations"] = variables.Count == 0 ? "field.csv" : null,
                ["estimator"] = entrant.Estimator.Written.DeepClone(),
                ["variance"] = choice.Intervals.Variance is { IsDefault: false } variance
                    ? variance.Component.Resolved.DeepClone()
                    : null,
                ["missing"] = request.ResponseRate < 1 ? "reweight" : null,
            },
            variables.Count == 0 ? "# " : ""
        );
        return text.ToString();
    }

    private static string Instructions(AdviceRequest request)
    {
        if (request.Targets.Count == 0)
        {
            return "# After the fieldwork, name your variables and their file here, and run `sampling estimate`.\n";
        }

        var known = request.HasProxies
            ? "the proxy, which the strategy is built from and so may get exactly right"
            : "the known column";
        return $"# This estimates {known}.\n# After the fieldwork, name your own variables, add `observations: FILE`, and run `sampling estimate`.\n";
    }

    // Paths in the study's config are relative to it, and these are relative to the output folder.
    private static JsonNode? Moved(JsonNode? node, StudyRun run) =>
        node switch
        {
            JsonObject map => new JsonObject(map.Select(key => KeyValuePair.Create(key.Key, Moved(key.Value, run)))),
            JsonArray list => new JsonArray([.. list.Select(item => Moved(item, run))]),
            JsonValue value
                when value.TryGetValue<string>(out var path) && run.Study.Inputs.Any(input => input.AsTyped == path) =>
                run.PathFromOutput(path),
            _ => node?.DeepClone(),
        };
}
