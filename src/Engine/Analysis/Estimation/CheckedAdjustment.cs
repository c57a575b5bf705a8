using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Holds an adjustment to its contract, so that a plugin's fault is blamed on the plugin.</summary>
internal sealed class CheckedAdjustment(Configured<IAdjustment> component, IPreparedAdjustment prepared)
    : IPreparedAdjustment
{
    public Configured<IAdjustment> Component => component;

    public static CheckedAdjustment Prepare(Configured<IAdjustment> component, AdjustmentContext context) =>
        new(component, component.Use(adjustment => adjustment.Prepare(context)));

    public AdjustedWeights Adjust(ImmutableArray<double> weights)
    {
        var step = component.Use(_ => prepared.Adjust(weights));
        if (
            step.Weights.IsDefault
            || step.Weights.Length != weights.Length
            || !double.IsFinite(Numerics.Vectors.Sum(step.Weights.AsSpan()))
        )
        {
            throw component.Info.Blame("does not give every row of the sample a finite weight.");
        }

        for (var row = 0; row < weights.Length; row++)
        {
            if (weights[row] == 0 && step.Weights[row] != 0)
            {
                throw component.Info.Blame("gives weight to a row that had none.");
            }
        }

        return step;
    }
}
