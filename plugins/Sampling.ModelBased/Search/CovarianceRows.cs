using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>The rows of a covariance matrix, kept once computed if the frame is small. Not thread-safe.</summary>
internal sealed class CovarianceRows(CovarianceMatrix covariance)
{
    private const int MostKept = 4_000;
    private readonly double[]?[]? _kept = covariance.Count <= MostKept ? new double[covariance.Count][] : null;

    public int Count => covariance.Count;

    public double[] Variances { get; } =
    [.. Enumerable.Range(0, covariance.Count).Select(unit => covariance[unit, unit])];

    public double this[int first, int second] => _kept?[first]?[second] ?? covariance[first, second];

    /// <summary>A unit's covariance with every unit. Do not write to it.</summary>
    /// <param name="unit">The unit.</param>
    /// <param name="spare">An earlier row that the caller has finished with, whose memory may be used again.</param>
    public double[] Row(int unit, double[]? spare = null)
    {
        if (_kept?[unit] is { } known)
        {
            return known;
        }

        var row = _kept is null && spare is not null ? spare : new double[Count];
        covariance.Row(unit, row);
        _kept?[unit] = row;
        return row;
    }
}
