namespace Sampling;

/// <summary>
/// A linearisation that takes a regression out of the contributions c. With the coefficients B = Solve(Σ gather·c·x),
/// a row's new contribution is own·c − fitted·x′B.
/// </summary>
/// <remarks>Stated so, a step costs a small domain only a pass over its own rows.</remarks>
/// <param name="Terms">The terms x of each row.</param>
/// <param name="Gather">Each row's factor in the sums that give the coefficients; 0 for a row without weight.</param>
/// <param name="Solve">The coefficients that go with those sums, by a linear and thread-safe rule.</param>
/// <param name="Contributions">How the new contributions follow.</param>
public sealed record StepRegression(
    RegressionTerms Terms,
    ImmutableArray<double> Gather,
    Func<double[], double[]> Solve,
    ResidualFactors Contributions
)
{
    /// <summary>How the roots of <see cref="StepContributions.ResponseVariances"/> follow, or null for none.</summary>
    public ResidualFactors? ResponseErrors { get; init; }

    /// <summary>The most degrees of freedom that the step leaves.</summary>
    public double DegreesOfFreedom { get; init; } = double.PositiveInfinity;

    /// <summary>Writes each row's leverage: the share of its own value in its fitted value.</summary>
    public void Leverages(Span<double> leverages)
    {
        var inverse = new double[Terms.Count][];
        for (var term = 0; term < inverse.Length; term++)
        {
            var alone = new double[inverse.Length];
            alone[term] = 1;
            inverse[term] = Solve(alone);
        }

        for (var row = 0; row < leverages.Length; row++)
        {
            var pattern = Terms.PatternOfRow[row];
            var sum = 0.0;
            for (var entry = pattern * Terms.Width; entry < (pattern + 1) * Terms.Width; entry++)
            {
                sum += Terms.Values[entry] * Terms.Dot(pattern, inverse[Terms.Indices[entry]]);
            }

            leverages[row] = Gather[row] * Contributions.Fitted[row] * sum;
        }
    }

    /// <summary>Carries contributions back through the step.</summary>
    public StepContributions Linearise(ImmutableArray<double> contributions)
    {
        var sums = new double[Terms.Count];
        for (var row = 0; row < contributions.Length; row++)
        {
            Terms.AddTo(sums, Terms.PatternOfRow[row], Gather[row] * contributions[row]);
        }

        var coefficients = Solve(sums);
        double[] Residuals(ResidualFactors factors)
        {
            var residuals = new double[contributions.Length];
            for (var row = 0; row < residuals.Length; row++)
            {
                var fitted = Terms.Dot(Terms.PatternOfRow[row], coefficients);
                residuals[row] = (factors.OwnOf(row) * contributions[row]) - (factors.Fitted[row] * fitted);
            }

            return residuals;
        }

        return new(Residuals(Contributions).Freeze())
        {
            ResponseVariances = ResponseErrors is null
                ? []
                : Array.ConvertAll(Residuals(ResponseErrors), error => error * error).Freeze(),
            DegreesOfFreedom = DegreesOfFreedom,
        };
    }
}

/// <summary>The two factors of each row in own·c − fitted·x′B.</summary>
/// <param name="Fitted">The factor of its fitted value.</param>
/// <param name="Own">The factor of its own contribution; null for 1.</param>
public sealed record ResidualFactors(ImmutableArray<double> Fitted, ImmutableArray<double>? Own = null)
{
    /// <summary>The factor of a row's own contribution.</summary>
    public double OwnOf(int row) => Own is { } own ? own[row] : 1;
}

/// <summary>A linear estimator whose contributions are its weighted values less a regression.</summary>
public interface IRegressionEstimator
{
    /// <summary>What leads from each row's weight times its value to its contribution, for one sample.</summary>
    /// <exception cref="NotApplicableException">This sample gives no estimate.</exception>
    StepRegression Regression(Sample sample);
}
