namespace Sampling.Testing;

/// <summary>The Horvitz–Thompson estimator, for which a variance estimator's claim is made.</summary>
internal sealed class Expansion(ImmutableArray<double> expected) : IPreparedEstimator, ILinearEstimator, IFixedWeights
{
    public bool IsDesignUnbiased { get; } = !expected.Contains(0);

    public ImmutableArray<double> UnitWeights { get; } = [.. expected.Select(count => count > 0 ? 1 / count : 0)];

    public void Weights(Sample sample, Span<double> weights) => sample.Take(UnitWeights).CopyTo(weights);

    public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
    {
        var contributions = sample.Take(UnitWeights);
        for (var row = 0; row < contributions.Length; row++)
        {
            contributions[row] *= values[row];
        }

        return new(contributions.Sum(), contributions.Freeze());
    }
}
