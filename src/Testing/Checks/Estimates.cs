namespace Sampling.Testing;

internal static class Estimates
{
    /// <summary>An estimate with all that a task adds to it for a variance estimator.</summary>
    /// <remarks>
    /// A replicate is repeated to first order, which is exact for the estimator that unbiasedness is claimed for.
    /// </remarks>
    public static PointEstimate AsTasksGive(IPreparedEstimator estimator, Sample sample, double[] values)
    {
        var point = estimator.Estimate(sample, values);
        double Repeat(ImmutableArray<double> factors)
        {
            var total = point.Total;
            for (var row = 0; row < factors.Length; row++)
            {
                total += (factors[row] - 1) * point.Contributions[row];
            }

            return total;
        }

        return point with
        {
            Values = values.Freeze(),
            Repeat = point.Contributions.IsDefaultOrEmpty ? null : Repeat,
        };
    }
}
