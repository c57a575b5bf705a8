namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Linearises an adjustment that has no formula for it, by changing each row's weight in turn.</summary>
internal sealed class NumericalStep(
    IPreparedAdjustment adjustment,
    ImmutableArray<double> before,
    ImmutableArray<double> after
)
{
    /// <summary>The elasticities fill a square of this side, which takes 72 MB.</summary>
    public const int MostRows = 3000;

    private const double Step = 1e-5;

    private double[][]? _elasticities;

    public StepContributions Linearise(ImmutableArray<double> contributions)
    {
        if (before.Length > MostRows)
        {
            throw new NotApplicableException(
                $"an adjustment does not say how to linearise it, and working that out is limited to {MostRows} rows. "
                    + "Use a replicate variance."
            );
        }

        _elasticities ??= [.. Enumerable.Range(0, before.Length).Select(Elasticities)];
        return new([.. _elasticities.Select(row => Numerics.Vectors.Dot(row, contributions.AsSpan()))]);
    }

    // The relative change in every new weight for a relative change in one earlier weight.
    private double[] Elasticities(int changed)
    {
        var raised = adjustment.Adjust(before.SetItem(changed, before[changed] * (1 + Step))).Weights;
        var lowered = adjustment.Adjust(before.SetItem(changed, before[changed] * (1 - Step))).Weights;
        return [.. after.Select((weight, row) => weight == 0 ? 0 : (raised[row] - lowered[row]) / (2 * Step * weight))];
    }
}
