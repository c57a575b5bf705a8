using Sampling.Numerics;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The regressions that lead from an estimate's weighted values back to its contributions, as one form.</summary>
internal sealed class RegressionChain
{
    private readonly List<Link> _links = [];

    /// <param name="regressions">That of the estimator, and then those of the adjustments from the last to the first.</param>
    public RegressionChain(IEnumerable<StepRegression> regressions)
    {
        foreach (var regression in regressions)
        {
            _links.Add(new(regression, Contributions, Overlap(regression, Contributions)));
            if (regression.ResponseErrors is { } errors)
            {
                ResponseErrors.Add(Contributions.Less(regression.Terms, errors));
            }

            Contributions = Contributions.Less(regression.Terms, regression.Contributions);
            DegreesOfFreedom = Math.Min(DegreesOfFreedom, regression.DegreesOfFreedom);
        }
    }

    public ResidualForm Contributions { get; } = ResidualForm.Plain;

    /// <summary>For each step that models response, the roots of the rows' variances due to it.</summary>
    public List<ResidualForm> ResponseErrors { get; } = [];

    public double DegreesOfFreedom { get; } = double.PositiveInfinity;

    /// <summary>The coefficients of all the regressions, for weighted values that are 0 but in some rows.</summary>
    public double[] Fit(ReadOnlySpan<int> rows, ReadOnlySpan<double> values)
    {
        var coefficients = new double[Contributions.Coefficients];
        foreach (var (regression, before, overlap) in _links)
        {
            var terms = regression.Terms;
            var sums = new double[terms.Count];
            for (var place = 0; place < rows.Length; place++)
            {
                var row = rows[place];
                terms.AddTo(sums, terms.PatternOfRow[row], regression.Gather[row] * before.Own(row) * values[place]);
            }

            for (var earlier = 0; earlier < overlap.Length; earlier++)
            {
                if (coefficients[earlier] != 0)
                {
                    Vectors.AddScaled(sums, -coefficients[earlier], overlap[earlier]);
                }
            }

            regression.Solve(sums).CopyTo(coefficients, before.Coefficients);
        }

        return coefficients;
    }

    // What each earlier coefficient takes from a regression's sums, through the fitted parts of all the rows.
    private static double[][] Overlap(StepRegression regression, ResidualForm before)
    {
        var terms = regression.Terms;
        var overlap = Vectors.Zeros(before.Coefficients, terms.Count);
        var slopes = new Accumulator(before.Coefficients);
        for (var row = 0; row < regression.Gather.Length && overlap.Length > 0; row++)
        {
            slopes.Clear();
            before.AddSlopes(row, regression.Gather[row], slopes);
            foreach (var earlier in slopes.Touched)
            {
                terms.AddTo(overlap[earlier], terms.PatternOfRow[row], slopes[earlier]);
            }
        }

        return overlap;
    }

    private sealed record Link(StepRegression Regression, ResidualForm Before, double[][] Overlap);
}
