using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>The weights after one step.</summary>
/// <param name="Name">The step's id.</param>
/// <param name="Weights">The weight of each row of the sample.</param>
/// <param name="Description">What was done, as a clause; null if there was nothing to do.</param>
internal sealed record WeightStep(string Name, ImmutableArray<double> Weights, string? Description);

/// <summary>The weights of the respondents to some questions, from the design's to the final ones.</summary>
internal sealed record WeightHistory(ImmutableArray<double> Design, IReadOnlyList<WeightStep> Steps)
{
    public ImmutableArray<double> Final => Steps.Count == 0 ? Design : Steps[^1].Weights;
}

/// <summary>Takes the steps under <c>weighting</c>, after one for non-response if they have none and need one.</summary>
internal sealed class Weigher(
    EstimateSection section,
    StudyRun run,
    FieldSample field,
    EstimationPlan plan,
    Dispositions dispositions
)
{
    private readonly Dictionary<EstimationPlan, SampleLayout> _layouts = [];

    /// <param name="pattern">Who responded.</param>
    /// <param name="variable">A variable with that pattern, for messages.</param>
    /// <returns>The respondents, and their weights unless a model takes the place of weights.</returns>
    public (Respondents Respondents, WeightHistory? History) Weigh(ResponsePattern pattern, string variable)
    {
        var responded = pattern.Responded;
        var context = new AdjustmentContext(field.Frame, field.Sampler, field.Sample, responded)
        {
            Variable = variable,
            Diagnostics = run.Diagnostics,
            HasFrame = field.HasFrame,
            Observed = field.Observations.AsFrame,
            Eligible = dispositions.Eligible,
        };
        var steps = Components(needsResponseStep: responded.Contains(false))
            .Select(component => (Component: component, Parts: Prepare(component, context, pattern)))
            .ToList();
        var respondents = new Respondents(
            plan,
            field.Sample,
            responded,
            [.. steps.SelectMany(step => step.Parts)],
            LayoutOf
        );
        return (respondents, plan.IsPredictive ? null : History(respondents.Weighted, steps));
    }

    private static List<IPreparedAdjustment> Prepare(
        Configured<IAdjustment> component,
        AdjustmentContext context,
        ResponsePattern pattern
    )
    {
        IPreparedAdjustment Of(ResponsePhase phase)
        {
            var prepared = CheckedAdjustment.Prepare(component, context with { Responded = phase.Responded });
            return phase.TakesPart is { } takesPart ? new RestrictedAdjustment(prepared, takesPart) : prepared;
        }

        return component.Value.IsForNonResponse
            ? [.. pattern.Phases().Select(Of)]
            : [CheckedAdjustment.Prepare(component, context)];
    }

    private SampleLayout LayoutOf(EstimationPlan chosen)
    {
        _layouts.TryAdd(chosen, new(chosen, field.Sample) { Threads = run.Options.Threads });
        return _layouts[chosen];
    }

    private IEnumerable<Configured<IAdjustment>> Components(bool needsResponseStep)
    {
        var listed = section.Weighting ?? [];
        if (!needsResponseStep || plan.IsPredictive || section.ListsResponseStep)
        {
            return listed;
        }

        var step = new JsonObject { ["type"] = StandardIds.NonResponseAdjustment };
        if (section.Missing?.Classes is { } classes)
        {
            step["classes"] = new JsonArray([.. classes.Select(name => (JsonNode)name)]);
        }

        return listed.Prepend(run.Components.Configure<IAdjustment>(FlowYaml.Of(step)));
    }

    private WeightHistory History(
        WeightedSample sample,
        List<(Configured<IAdjustment> Component, List<IPreparedAdjustment> Parts)> listed
    )
    {
        var design = sample.Steps?.Design ?? sample.BaseWeights()!.Value;
        List<WeightStep> steps = [];
        var taken = 0;
        foreach (var (component, parts) in listed)
        {
            taken += parts.Count;
            var last = taken == 0 ? null : sample.Steps!.Steps[taken - 1];
            var description = parts.Count == 0 ? null : last!.Description ?? "the weights were adjusted";
            steps.Add(new(component.Id, last?.Weights ?? design, description));
            if (
                parts.Count > 0
                && taken < sample.Steps!.Steps.Count
                && last!.Undone?.Invoke(sample.Steps.Final) is { } undone
            )
            {
                run.Diagnostics.Warn(
                    $"a later step undoes '{component.Id}': with the final weights, {undone}. Repeat it last if it must hold."
                );
            }
        }

        if (section.Estimator is { } estimator && !plan.IsExpansion && sample.HasWeights)
        {
            steps.Add(new(estimator.Id, sample.OverDrawnRows(sample.Weights), null));
        }

        return new(design, steps);
    }
}
