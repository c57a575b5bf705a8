using Sampling.Numerics;

namespace Sampling.Estimators;

/// <summary>A linear calibration of one large sample, by the normal equations of its sparse terms.</summary>
/// <remarks>Its cost grows with the values that are not 0, and not with the rows times the categories squared.</remarks>
internal sealed class SparseCalibration
{
    // A second round removes what rounding left of the first.
    private const int Rounds = 2;

    /// <param name="sample">The sample.</param>
    /// <param name="terms">The auxiliary variables.</param>
    /// <param name="weights">The design weight of each row, which become the calibrated weights.</param>
    /// <param name="metric">The weight of each row in the regression.</param>
    public SparseCalibration(Sample sample, IReadOnlyList<CalibrationTerm> terms, double[] weights, double[] metric)
    {
        var sparse = Gather(sample, terms);
        var equations = new NormalEquations(sparse, metric);
        for (var round = 0; round < Rounds; round++)
        {
            var multipliers = equations.Solve(Gaps(terms, sparse, weights));
            for (var row = 0; row < weights.Length; row++)
            {
                weights[row] += metric[row] * sparse.Dot(row, multipliers);
            }
        }

        Weights = weights.Freeze();
        Redundant = [.. terms.Zip(Gaps(terms, sparse, weights)).Where((_, term) => equations.IsRedundant(term))];
        Regression = new(
            sparse,
            [.. metric.Select((weight, row) => weights[row] == 0 ? 0 : weight / weights[row])],
            equations.Solve,
            new(Weights)
        );
    }

    public ImmutableArray<double> Weights { get; }

    public StepRegression Regression { get; }

    /// <summary>The terms that follow from the others in this sample, with how far the weights miss their totals.</summary>
    public IReadOnlyList<(CalibrationTerm Term, double Gap)> Redundant { get; }

    private static double[] Gaps(IReadOnlyList<CalibrationTerm> terms, RegressionTerms sparse, double[] weights)
    {
        double[] gaps = [.. terms.Select(term => term.Total)];
        for (var row = 0; row < weights.Length; row++)
        {
            sparse.AddTo(gaps, row, -weights[row]);
        }

        return gaps;
    }

    private static RegressionTerms Gather(Sample sample, IReadOnlyList<CalibrationTerm> terms)
    {
        var filled = new int[sample.Count];
        List<(int[] Indices, double[] Values)> slots = [];
        foreach (var (index, term) in terms.Index())
        {
            for (var row = 0; row < filled.Length; row++)
            {
                if (term.Value(sample.Units[row]) is not 0 and var value)
                {
                    if (filled[row] == slots.Count)
                    {
                        slots.Add((new int[filled.Length], new double[filled.Length]));
                    }

                    var slot = slots[filled[row]++];
                    (slot.Indices[row], slot.Values[row]) = (index, value);
                }
            }
        }

        var width = Math.Max(1, slots.Count);
        var indices = new int[filled.Length * width];
        var values = new double[indices.Length];
        foreach (var (place, slot) in slots.Index())
        {
            for (var row = 0; row < filled.Length; row++)
            {
                indices[(row * width) + place] = slot.Indices[row];
                values[(row * width) + place] = slot.Values[row];
            }
        }

        return new(terms.Count, width, indices.Freeze(), values.Freeze(), [.. Enumerable.Range(0, filled.Length)]);
    }
}
