using System.Text;
using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Advising;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>Writes a choice as a config that runs from the output folder.</summary>
internal static class Recommendation
{
    public static string Of(Choice choice, int size, string? variable, StudyRun run)
    {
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

        Section("draw", new() { ["n"] = size, ["design"] = entrant.Design.Written.DeepClone() });
        text.Append(
            variable is null
                ? "# After the fieldwork, name your variables and their file here, and run `sampling estimate`.\n"
                : "# This estimates the known column. After the fieldwork, name your own variables, add `observations: FILE`, and run `sampling estimate`.\n"
        );
        Section(
            "estimate",
            new()
            {
                ["variables"] = new JsonArray(variable ?? "y"),
                ["observations"] = variable is null ? "field.csv" : null,
                ["estimator"] = entrant.Estimator.Written.DeepClone(),
                ["variance"] = choice.Variance is { IsDefault: false } variance
                    ? variance.Component.Resolved.DeepClone()
                    : null,
            },
            variable is null ? "# " : ""
        );
        return text.ToString();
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
