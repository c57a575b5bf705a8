using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// A sample with the inverse of its covariance matrix: T(s) in eq. 3.8 of Papageorgiou's comparison study.
/// </summary>
internal sealed class SampleInverse
{
    private readonly double[][] _inverse;

    public SampleInverse(CovarianceMatrix covariance, int[] units)
    {
        var factor = covariance.Factor(units);
        Units = units;
        _inverse = Vectors.Zeros(units.Length, units.Length);
        IsSingular = factor.Ridge > 0;
        for (var i = 0; i < units.Length; i++)
        {
            _inverse[i][i] = 1;
            factor.Solve(_inverse[i]);
        }
    }

    public int[] Units { get; }

    public bool IsSingular { get; }

    /// <summary>
    /// Solves Φλ = 1, where Φ sums the samples' inverses by their probabilities. Null if a unit is in no sample.
    /// </summary>
    public static double[]? Multipliers(int count, IEnumerable<(SampleInverse Sample, double Probability)> design)
    {
        var phi = Cholesky.Triangle(count, (_, _) => 0);
        foreach (var (sample, probability) in design)
        {
            sample.AddTo(phi, probability);
        }

        double[] multipliers = [.. Enumerable.Repeat(1.0, count)];
        var factor = Cholesky.Factor(phi);
        factor?.Solve(multipliers);
        return factor is null ? null : multipliers;
    }

    /// <summary>Writes the weights V⁻¹λ of the sampled units, and returns λ′V⁻¹λ.</summary>
    public double Weights(double[] multipliers, Span<double> weights)
    {
        Span<double> own = Units.Length <= 128 ? stackalloc double[Units.Length] : new double[Units.Length];
        for (var i = 0; i < own.Length; i++)
        {
            own[i] = multipliers[Units[i]];
        }

        for (var i = 0; i < own.Length; i++)
        {
            weights[i] = Vectors.Dot(_inverse[i], own);
        }

        return Vectors.Dot(weights, own);
    }

    /// <summary>
    /// Adds to a lower triangle a multiple of the inverse, and a multiple of the outer product of
    /// <paramref name="weights"/> if given.
    /// </summary>
    public void AddTo(double[][] triangle, double ofInverse, double ofProduct = 0, double[]? weights = null)
    {
        for (var i = 0; i < Units.Length; i++)
        {
            var row = triangle[Units[i]];
            var inverse = _inverse[i];
            var scaled = ofProduct * weights?[i] ?? 0;
            for (var j = 0; j <= i; j++)
            {
                row[Units[j]] += (ofInverse * inverse[j]) + (weights is null ? 0 : scaled * weights[j]);
            }
        }
    }
}
