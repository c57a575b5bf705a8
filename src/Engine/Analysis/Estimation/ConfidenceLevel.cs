using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// Student's t intervals at one level. Thread-safe, and quick enough for every replicate of a simulation.
/// </summary>
internal sealed class ConfidenceLevel(double level)
{
    private const int MostCached = 10_000;
    private readonly ConcurrentDictionary<double, double> _quantiles = new();
    private int _cached;

    public double Level => level;

    /// <summary>Half the width of the interval. NaN if the variance is negative or has no degrees of freedom.</summary>
    public double HalfWidth(VarianceEstimate variance)
    {
        var freedom = variance.DegreesOfFreedom;
        if (!_quantiles.TryGetValue(freedom, out var quantile))
        {
            quantile = Quantile((1 + level) / 2, freedom);
            if (Interlocked.Increment(ref _cached) < MostCached)
            {
                _quantiles[freedom] = quantile;
            }
        }

        return quantile * Math.Sqrt(variance.Variance);
    }

    // With many degrees of freedom the incomplete beta function loses digits, and Fisher's (1925) expansion has them
    // all.
    private static double Quantile(double probability, double freedom)
    {
        if (freedom < 2000)
        {
            return freedom > 0 ? StudentT.InvCDF(0, 1, freedom, probability) : double.NaN;
        }

        double z = Normal.InvCDF(0, 1, probability),
            square = z * z;
        return z * (1 + ((square + 1) / 4 / freedom) + (((((5 * square) + 16) * square) + 3) / 96 / freedom / freedom));
    }
}
