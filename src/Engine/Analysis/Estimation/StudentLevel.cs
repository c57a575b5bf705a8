using System.Collections.Concurrent;
using MathNet.Numerics.Distributions;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// Student's quantiles at one level. Thread-safe, and quick enough for every replicate of a simulation.
/// </summary>
internal sealed class StudentLevel(double level) : ConfidenceLevel
{
    private const int MostCached = 10_000;
    private const int ManyDegrees = 2000;
    private readonly ConcurrentDictionary<double, double> _quantiles = new();
    private int _cached;

    public override double Value => level;

    public override double Quantile(double degreesOfFreedom)
    {
        if (_quantiles.TryGetValue(degreesOfFreedom, out var known))
        {
            return known;
        }

        var quantile = Compute((1 + level) / 2, degreesOfFreedom);
        if (Interlocked.Increment(ref _cached) < MostCached)
        {
            _quantiles[degreesOfFreedom] = quantile;
        }

        return quantile;
    }

    // With many degrees of freedom the incomplete beta function loses digits, and Fisher's (1925) expansion has them
    // all.
    private static double Compute(double probability, double freedom)
    {
        if (freedom < ManyDegrees)
        {
            return freedom > 0 ? StudentT.InvCDF(0, 1, freedom, probability) : double.NaN;
        }

        var z = Normal.InvCDF(0, 1, probability);
        var square = z * z;
        var first = (square + 1) / 4 / freedom;
        var second = ((((5 * square) + 16) * square) + 3) / 96 / freedom / freedom;
        return z * (1 + first + second);
    }
}
