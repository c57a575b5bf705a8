using MathNet.Numerics.LinearAlgebra;

namespace Sampling.Composite;

/// <summary>
/// Solves (1 − π)(σ² + H) = λ over the take-some units (Zhang and Thomsen 2005, eq. 2), with the Poisson form of H.
/// </summary>
/// <param name="probabilities">1 for the take-all units on entry, and the solution afterwards.</param>
/// <param name="variances">Each unit's σ².</param>
/// <param name="size">What the other units' probabilities sum to.</param>
/// <param name="targets">What λ is multiplied by for each unit (section 2.2).</param>
internal sealed class EqualErrors(double[] probabilities, double[] variances, int size, ImmutableArray<double> targets)
{
    private const double Tolerance = 1e-13,
        WorstCondition = 1e12;
    private const int MostPasses = 5000;
    private readonly double[] _overTargets = new double[variances.Length];
    private readonly int[] _open =
    [
        .. Enumerable.Range(0, probabilities.Length).Where(unit => probabilities[unit] < 1 && variances[unit] > 0),
    ];

    /// <summary>The best predictor's form, with H = 0. Gives λ.</summary>
    public double WithKnownCoefficients() =>
        size <= _open.Length
            ? Level(variances, probabilities)
            : throw new NotApplicableException(
                $"only {_open.Length} units beside the take-all ones have a positive size, which is too few for this n."
            );

    /// <summary>The BLUP's form, by fixed-point iteration from the best predictor's. Gives λ.</summary>
    public double WithEstimatedCoefficients(IReadOnlyList<MeanTerm> terms, CancellationToken cancellation)
    {
        if (WithKnownCoefficients() == 0)
        {
            return 0;
        }

        double[] errors = new double[variances.Length],
            next = [.. probabilities];
        var (step, previous) = (1.0, double.PositiveInfinity);
        for (var pass = 0; pass < MostPasses; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            Errors(terms, errors);
            var level = Level(errors, next);
            var change = _open.Max(unit => Math.Abs(next[unit] - probabilities[unit]));
            if (change <= Tolerance * Math.Sqrt(_open.Length))
            {
                next.CopyTo(probabilities, 0);
                return level;
            }

            // Where H is large the plain iteration can swing, and shorter steps calm it.
            step = change > 0.9 * previous ? Math.Max(step / 2, 0.05) : step;
            previous = change;
            foreach (var unit in _open)
            {
                probabilities[unit] += step * (next[unit] - probabilities[unit]);
            }
        }

        throw Unsolvable();
    }

    private static NotApplicableException Unsolvable() =>
        new(
            "no probabilities give equal prediction here, because the sample cannot estimate all the "
                + "coefficients. Drop a covariate that follows from the others, raise n, or use `form: best`."
        );

    /// <summary>Sets π = max(0, 1 − λ / error) with the λ at which they sum to the size.</summary>
    /// <remarks>
    /// Dropping the units with a negative π only raises λ, so a dropped unit never returns, and the take-none units are
    /// unique.
    /// </remarks>
    private double Level(double[] plainErrors, double[] result)
    {
        var errors = _overTargets;
        foreach (var unit in _open)
        {
            errors[unit] = plainErrors[unit] / targets[unit];
        }

        var (level, kept) = (0.0, -1);
        while (true)
        {
            var (count, sum) = (0, 0.0);
            foreach (var unit in _open)
            {
                (count, sum) = errors[unit] > level ? (count + 1, sum + (1 / errors[unit])) : (count, sum);
            }

            if (count == kept)
            {
                break;
            }

            kept = count;
            level = Math.Max(level, (count - size) / sum);
        }

        foreach (var unit in _open)
        {
            result[unit] = Math.Max(0, 1 - (level / errors[unit]));
        }

        return level;
    }

    // H = x′(Γ − πxx′/σ²)⁻¹x, which Sherman and Morrison's formula gives from h = x′Γ⁻¹x.
    private void Errors(IReadOnlyList<MeanTerm> terms, double[] errors)
    {
        var x = terms.Select(term => term.Values).ToArray();
        var information = Matrix<double>.Build.Dense(x.Length, x.Length, (i, j) =>
            Enumerable
                .Range(0, variances.Length)
                .Sum(unit => variances[unit] > 0 ? probabilities[unit] * x[i][unit] * x[j][unit] / variances[unit] : 0)
        );
        var scale = Matrix<double>.Build.DenseOfDiagonalVector(
            information.Diagonal().Map(value => value > 0 ? 1 / Math.Sqrt(value) : throw Unsolvable())
        );
        var balanced = scale * information * scale;
        var inverse =
            balanced.ConditionNumber() < WorstCondition
                ? (scale * balanced.Inverse() * scale).ToArray()
                : throw Unsolvable();
        foreach (var unit in _open)
        {
            var h = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                for (var j = 0; j < x.Length; j++)
                {
                    h += x[i][unit] * inverse[i, j] * x[j][unit];
                }
            }

            var others = 1 - (probabilities[unit] * h / variances[unit]);
            errors[unit] = others > 1 / WorstCondition ? variances[unit] + (h / others) : throw Unsolvable();
        }
    }
}
