namespace Sampling.Systematic;

/// <summary>The terms of an estimate, from which this family estimates its variance.</summary>
internal static class Contributions
{
    public static ImmutableArray<double> Of(Sample sample, PointEstimate estimate) =>
        estimate.Contributions.Length == sample.Count
            ? estimate.Contributions
            : throw new NotApplicableException(
                "this estimator has no design-based variance. "
                    + $"Use the variance estimator '{StandardIds.ModelVariance}'."
            );

    public static double Mean(ReadOnlySpan<double> terms)
    {
        var sum = 0.0;
        foreach (var term in terms)
        {
            sum += term;
        }

        return sum / terms.Length;
    }

    /// <summary>The sum of squares about the mean.</summary>
    public static double Squares(ReadOnlySpan<double> terms)
    {
        double mean = Mean(terms),
            sum = 0;
        foreach (var term in terms)
        {
            sum += (term - mean) * (term - mean);
        }

        return sum;
    }
}
