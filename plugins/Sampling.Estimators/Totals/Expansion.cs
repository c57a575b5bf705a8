namespace Sampling.Estimators;

/// <summary>The sum of the values times their design weights.</summary>
/// <param name="design">The weights.</param>
/// <param name="exact">Whether they come from exact probabilities.</param>
/// <param name="distinctOnly">Whether the repeats of a unit count for nothing.</param>
internal sealed class Expansion(DesignWeights design, bool exact, bool distinctOnly)
    : IPreparedEstimator,
        ILinearEstimator,
        IFixedWeights
{
    private readonly Lazy<ImmutableArray<double>> _unitWeights = new(design.OfEveryUnit);

    public bool IsDesignUnbiased => exact && design.CoverTheFrame;

    // The number of distinct units is random, and they are not independent draws.
    public string? Variance => distinctOnly ? StandardIds.RandomSizeVariance : null;

    public ImmutableArray<double> UnitWeights => _unitWeights.Value;

    public T? As<T>()
        where T : class => distinctOnly && typeof(T) == typeof(IFixedWeights) ? null : this as T;

    public void Weights(Sample sample, Span<double> weights)
    {
        var units = sample.Units;
        for (var row = 0; row < units.Length; row++)
        {
            weights[row] = distinctOnly && row > 0 && units[row] == units[row - 1] ? 0 : design[units[row]];
        }
    }

    public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
    {
        var terms = new double[sample.Count];
        Weights(sample, terms);
        var total = 0.0;
        for (var row = 0; row < terms.Length; row++)
        {
            terms[row] *= values[row];
            total += terms[row];
        }

        return new(total, terms.Freeze());
    }
}
