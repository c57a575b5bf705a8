namespace Sampling.Weighting;

/// <summary>
/// A trimming whose cuts stay as the full sample made them, while the other weights still make up the sum.
/// </summary>
/// <remarks>
/// A replicate doubles a weight to say that the unit was drawn twice. Cutting that back to the limit would hide the
/// heaviest units' share of the variance.
/// </remarks>
/// <param name="kept">The factor of each row that was cut, or that takes no part; null for the others.</param>
internal sealed class KeptTrimming(ImmutableArray<double?> kept) : IPreparedAdjustment
{
    public AdjustedWeights Adjust(ImmutableArray<double> weights)
    {
        var (excess, others) = (0.0, 0.0);
        for (var row = 0; row < weights.Length; row++)
        {
            excess += (1 - kept[row]) * weights[row] ?? 0;
            others += kept[row] is null ? weights[row] : 0;
        }

        if (!(others > 0 && others + excess > 0))
        {
            throw new InputException("no weight is left within the limits to take up what was trimmed. Widen them.");
        }

        var scale = (others + excess) / others;
        ImmutableArray<double> trimmed = [.. weights.Select((weight, row) => weight * (kept[row] ?? scale))];
        return new(trimmed) { Regression = new(() => Regression(weights, trimmed, others + excess)) };
    }

    // What a row gains or loses is made up by the others, and so counts at their mean.
    private StepRegression Regression(ImmutableArray<double> weights, ImmutableArray<double> trimmed, double others) =>
        new(
            RegressionTerms.OfClasses(new int[weights.Length].Freeze(), 1),
            [.. kept.Select(factor => factor is null ? 1 / others : 0)],
            sums => sums,
            new([.. trimmed.Zip(weights, (after, before) => after - before)])
        );
}
