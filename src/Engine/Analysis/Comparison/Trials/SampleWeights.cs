namespace Sampling.Engine.Analysis.Comparison.Trials;

/// <summary>The weights of an estimator that is linear in the values, with or without a constant.</summary>
internal sealed class SampleWeights(Func<Sample, Span<double>, double> write)
{
    /// <summary>Null for an estimator that is not linear.</summary>
    public static SampleWeights? Of(IPreparedEstimator estimator) =>
        estimator.As<IAffineEstimator>() is { } affine ? new(affine.WeightsAndConstant)
        : estimator.As<ILinearEstimator>() is { } linear
            ? new(
                (sample, weights) =>
                {
                    linear.Weights(sample, weights);
                    return 0;
                }
            )
        : estimator.As<IFixedWeights>() is { } fixedWeights
            ? new(
                (sample, weights) =>
                {
                    sample.Take(fixedWeights.UnitWeights).CopyTo(weights);
                    return 0;
                }
            )
        : null;

    /// <summary>Writes the weight of each row, and returns the constant.</summary>
    public double Write(Sample sample, Span<double> weights) => write(sample, weights);
}
