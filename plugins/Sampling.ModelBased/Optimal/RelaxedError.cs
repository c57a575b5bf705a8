using MathNet.Numerics.Interpolation;
using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>How the correlations at whole lags are joined into a curve.</summary>
public enum Interpolant
{
    /// <summary>Each of the other two in turn.</summary>
    Both,

    /// <summary>The natural cubic spline, which is the smoother.</summary>
    Spline,

    /// <summary>The piecewise cubic Hermite curve that keeps the shape of the points.</summary>
    Hermite,
}

/// <summary>
/// The error of a sample at positions that need not be whole, for a stationary series of variance 1 (Papageorgiou 2016,
/// step 1).
/// </summary>
/// <remarks>
/// It leaves out the variance of the total, which no sample changes, and is otherwise exact at whole positions.
/// </remarks>
internal sealed class RelaxedError
{
    private readonly CubicSpline _curve;
    private readonly int _count,
        _reach;
    private readonly bool _bestWeights;

    /// <param name="lags">The correlation at each lag from 0 to N − 1.</param>
    /// <param name="interpolant">The curve through them.</param>
    /// <param name="bestWeights">
    /// Whether the estimator is the best linear unbiased one rather than the sample mean.
    /// </param>
    public RelaxedError(double[] lags, Interpolant interpolant, bool bestWeights)
    {
        // A spline's ripples shrink almost fourfold at each knot, so they are gone some knots after the correlation is.
        _count = lags.Length;
        _bestWeights = bestWeights;
        _reach = Math.Clamp(
            Array.FindLastIndex(lags, value => Math.Abs(value) > 1e-13) + 24,
            2,
            Math.Max(2, lags.Length - 1)
        );
        double[] knots = [.. Enumerable.Range(0, _reach + 1).Select(lag => (double)lag)],
            values = [.. knots.Select(lag => lags[Math.Min((int)lag, _count - 1)])];
        _curve =
            interpolant == Interpolant.Hermite
                ? CubicSpline.InterpolatePchipSorted(knots, values)
                : CubicSpline.InterpolateNaturalSorted(knots, values);
    }

    /// <summary>
    /// The error at ascending positions from 0 to N − 1, and its gradient. Infinite where the curve is not positive
    /// definite.
    /// </summary>
    public double At(double[] positions, double[] gradient, Budget budget)
    {
        var size = positions.Length;
        var rows = new double[size][];
        for (int i = 0, first = 0; i < size; i++)
        {
            while (positions[i] - positions[first] > _reach)
            {
                first++;
            }

            rows[i] = new double[i - first + 1];
            for (var j = first; j <= i; j++)
            {
                rows[i][j - first] = _curve.Interpolate(positions[i] - positions[j]);
            }

            budget.Spend(400 + (rows[i].Length * (80.0 + (_bestWeights ? rows[i].Length / 4 : 0))));
        }

        var withTotal = Array.ConvertAll(positions, position => 1 + Sum(position) + Sum(_count - 1 - position));
        if (Weights(rows, withTotal) is not { } weights)
        {
            return double.PositiveInfinity;
        }

        // The best weights are stationary, so their own change with the positions adds nothing to the gradient.
        var error = 0.0;
        for (var i = 0; i < size; i++)
        {
            error += weights[i] * (weights[i] - (2 * withTotal[i]));
            gradient[i] = -2 * weights[i] * (SumSlope(positions[i]) - SumSlope(_count - 1 - positions[i]));
            for (int k = 0, j = i + 1 - rows[i].Length; j < i; j++, k++)
            {
                var slope = 2 * weights[i] * weights[j] * _curve.Differentiate(positions[i] - positions[j]);
                error += 2 * weights[i] * weights[j] * rows[i][k];
                (gradient[i], gradient[j]) = (gradient[i] + slope, gradient[j] - slope);
            }
        }

        return error;
    }

    // The sum of the correlations at lags 1 to m by Euler–Maclaurin (eq. 11), which is exact for a piecewise cubic.
    private double Sum(double m)
    {
        var end = Math.Min(m, _reach);
        return _curve.Integrate(end)
            + ((_curve.Interpolate(end) - 1) / 2)
            + ((_curve.Differentiate(end) - _curve.Differentiate(0)) / 12);
    }

    private double SumSlope(double m) =>
        m > _reach ? 0 : _curve.Interpolate(m) + (_curve.Differentiate(m) / 2) + (_curve.Differentiate2(m) / 12);

    private double[]? Weights(double[][] rows, double[] withTotal)
    {
        if (!_bestWeights)
        {
            return [.. Enumerable.Repeat((double)_count / rows.Length, rows.Length)];
        }

        if (Cholesky.Factor([.. rows.Select(row => (double[])[.. row.AsSpan(..^1), 1 + 1e-9])]) is not { } factor)
        {
            return null;
        }

        double[] weights = [.. withTotal],
            ofMean = [.. Enumerable.Repeat(1.0, rows.Length)];
        factor.Solve(weights);
        factor.Solve(ofMean);
        Vectors.AddScaled(weights, (_count - Vectors.Sum(weights)) / Vectors.Sum(ofMean), ofMean);
        return weights;
    }
}
