namespace Sampling.Engine.Analysis.Estimation;

/// <summary>An adjustment among some rows only. It sees the others as having no weight, and they keep theirs.</summary>
internal sealed class RestrictedAdjustment(IPreparedAdjustment inner, ImmutableArray<bool> takesPart)
    : IPreparedAdjustment
{
    public AdjustedWeights Adjust(ImmutableArray<double> weights)
    {
        var step = inner.Adjust(Within(weights));
        StepContributions Linearise(ImmutableArray<double> contributions)
        {
            var within = step.Linearise!(Within(contributions));
            return within with { Contributions = Merged(within.Contributions, contributions) };
        }

        return step with
        {
            Weights = Merged(step.Weights, weights),
            Linearise = step.Linearise is null ? null : Linearise,
            Regression = step.Regression is { } regression ? new(() => Widened(regression.Value)) : null,
            InReplicates = step.InReplicates is { } repeated ? new RestrictedAdjustment(repeated, takesPart) : null,
        };
    }

    private StepRegression Widened(StepRegression regression) =>
        regression with
        {
            Contributions = regression.Contributions with
            {
                Own = [.. takesPart.Select((isWithin, row) => isWithin ? regression.Contributions.OwnOf(row) : 1)],
            },
        };

    private ImmutableArray<double> Within(ImmutableArray<double> values) => Merged(values, default);

    private ImmutableArray<double> Merged(ImmutableArray<double> within, ImmutableArray<double> outside)
    {
        var merged = outside.IsDefault ? new double[within.Length] : [.. outside];
        for (var row = 0; row < merged.Length; row++)
        {
            merged[row] = takesPart[row] ? within[row] : merged[row];
        }

        return merged.Freeze();
    }
}
