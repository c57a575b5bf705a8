using System.Runtime.CompilerServices;

namespace Sampling.Estimators;

/// <summary>An auxiliary variable with its known total.</summary>
internal sealed record CalibrationTerm(string Name, Func<int, double> Value, double Total);

/// <summary>
/// Linear calibration, with the g-weighted residuals as contributions (Särndal, Swensson and Wretman 1992, section
/// 6.6).
/// </summary>
/// <remarks>
/// The terms are made orthonormal over the sample, which avoids the normal equations and their squared condition
/// number. That takes the rows times the terms squared, so a large sample goes to <see cref="SparseCalibration"/>.
/// </remarks>
internal sealed class Calibration(
    DesignWeights design,
    IReadOnlyList<CalibrationTerm> terms,
    ImmutableArray<double>? variances
) : IPreparedEstimator, ILinearEstimator, ILeverage, IRegressionEstimator
{
    private const double Negligible = 1e-9;

    private const int MostOrthonormalised = 1000;

    private readonly ConditionalWeakTable<Sample, SparseCalibration> _sparse = [];

    public StepRegression Regression(Sample sample) => Sparse(sample).Regression;

    public void Weights(Sample sample, Span<double> weights)
    {
        if (IsLarge(sample))
        {
            Sparse(sample).Weights.CopyTo(weights);
            return;
        }

        Fit(sample, weights);
    }

    public void Leverages(Sample sample, Span<double> leverages)
    {
        if (IsLarge(sample))
        {
            Regression(sample).Leverages(leverages);
            return;
        }

        var (metric, basis) = Fit(sample, new double[sample.Count]);
        for (var row = 0; row < metric.Length; row++)
        {
            leverages[row] = metric[row] * basis.Sum(direction => direction.Vector[row] * direction.Vector[row]);
        }
    }

    public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
    {
        if (IsLarge(sample))
        {
            var weighted = values.ToArray().Zip(Sparse(sample).Weights, (value, weight) => value * weight).ToArray();
            return new(weighted.Sum(), Regression(sample).Linearise(weighted.Freeze()).Contributions);
        }

        var weights = new double[sample.Count];
        var (metric, basis) = Fit(sample, weights);
        if (basis.Count == sample.Count && sample.Count < design.Frame.Count)
        {
            throw new NotApplicableException(
                $"a regression on {basis.Count} terms fits {sample.Count} sampled units exactly, and leaves "
                    + "nothing to judge its error by. Use fewer terms."
            );
        }

        var residuals = values.ToArray();
        RemoveProjections(residuals, metric, basis);
        var total = 0.0;
        for (var row = 0; row < weights.Length; row++)
        {
            total += weights[row] * values[row];
            residuals[row] *= weights[row];
        }

        return new(total, residuals.Freeze());
    }

    private static NotApplicableException Unreproducible(CalibrationTerm term) =>
        new(
            $"in this sample {term.Name} is absent or follows from the other terms, so no weights "
                + "reproduce its total. Drop it, or merge it with another category."
        );

    private bool IsLarge(Sample sample) => sample.Count > Math.Max(MostOrthonormalised, terms.Count);

    private SparseCalibration Sparse(Sample sample) => _sparse.GetValue(sample, FitSparse);

    private SparseCalibration FitSparse(Sample sample)
    {
        var weights = new double[sample.Count];
        var fit = new SparseCalibration(sample, terms, weights, Start(sample, weights));
        foreach (var (term, gap) in fit.Redundant)
        {
            if (Math.Abs(gap) > Negligible * sample.Units.Max(unit => Math.Abs(term.Value(unit))) * design.Frame.Size)
            {
                throw Unreproducible(term);
            }
        }

        return fit;
    }

    // Writes the design weights, and gives each row's weight in the regression.
    private double[] Start(Sample sample, Span<double> weights)
    {
        var metric = new double[sample.Count];
        for (var row = 0; row < metric.Length; row++)
        {
            weights[row] = design[sample.Units[row]];
            metric[row] = weights[row] / (variances?[sample.Units[row]] ?? 1);
        }

        return metric;
    }

    private (double[] Metric, List<Direction> Basis) Fit(Sample sample, Span<double> weights)
    {
        var metric = Start(sample, weights);
        var basis = Orthonormalise(sample, metric);
        foreach (var (vector, total) in basis)
        {
            var gap = total;
            for (var row = 0; row < metric.Length; row++)
            {
                gap -= weights[row] * vector[row];
            }

            for (var row = 0; row < metric.Length; row++)
            {
                weights[row] += gap * metric[row] * vector[row];
            }
        }

        return (metric, basis);
    }

    private List<Direction> Orthonormalise(Sample sample, double[] metric)
    {
        List<Direction> basis = new(terms.Count);
        foreach (var term in terms)
        {
            var vector = new double[metric.Length];
            var largest = 0.0;
            for (var row = 0; row < vector.Length; row++)
            {
                vector[row] = term.Value(sample.Units[row]);
                largest = Math.Max(largest, Math.Abs(vector[row]));
            }

            var before = Math.Sqrt(Dot(vector, vector, metric));

            // A second pass removes what rounding left of the first.
            var total = term.Total - RemoveProjections(vector, metric, basis);
            total -= RemoveProjections(vector, metric, basis);
            var length = Math.Sqrt(Dot(vector, vector, metric));
            if (length > Negligible * before)
            {
                for (var row = 0; row < vector.Length; row++)
                {
                    vector[row] /= length;
                }

                basis.Add(new(vector, total / length));
            }
            else if (Math.Abs(total) > Negligible * largest * design.Frame.Size)
            {
                // A term that repeats the others in the frame too is harmless, and is skipped.
                throw Unreproducible(term);
            }
        }

        return basis;
    }

    /// <summary>
    /// Leaves the residual in <paramref name="vector"/>, and gives the known total of what was removed.
    /// </summary>
    private static double RemoveProjections(double[] vector, double[] metric, List<Direction> basis)
    {
        var removed = 0.0;
        foreach (var direction in basis)
        {
            var coefficient = Dot(vector, direction.Vector, metric);
            removed += coefficient * direction.Total;
            for (var row = 0; row < vector.Length; row++)
            {
                vector[row] -= coefficient * direction.Vector[row];
            }
        }

        return removed;
    }

    private static double Dot(double[] first, double[] second, double[] metric)
    {
        var sum = 0.0;
        for (var row = 0; row < metric.Length; row++)
        {
            sum += metric[row] * first[row] * second[row];
        }

        return sum;
    }

    private readonly record struct Direction(double[] Vector, double Total);
}
