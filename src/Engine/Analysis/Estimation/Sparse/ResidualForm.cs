namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// A number for each row of a sample, written as own·s − fitted. The weighted values s are 0 outside a domain, and the
/// fitted part is linear in a few coefficients that all rows share.
/// </summary>
/// <param name="own">Each row's factor on its own value; null for 1.</param>
/// <param name="fits">The regressions that make up the fitted part.</param>
internal sealed class ResidualForm(double[]? own, ResidualForm.Fit[] fits)
{
    /// <summary>The weighted values as they are.</summary>
    public static ResidualForm Plain { get; } = new(null, []);

    /// <summary>The number of coefficients.</summary>
    public int Coefficients { get; } = fits.Sum(fit => fit.Terms.Count);

    public double Own(int row) => own is null ? 1 : own[row];

    public double Fitted(int row, double[] coefficients)
    {
        var sum = 0.0;
        foreach (var (terms, offset, factors) in fits)
        {
            sum += factors[row] * terms.Dot(terms.PatternOfRow[row], coefficients.AsSpan(offset));
        }

        return sum;
    }

    /// <summary>Adds a multiple of what a row's fitted part gains with each coefficient.</summary>
    public void AddSlopes(int row, double multiple, Accumulator slopes)
    {
        foreach (var (terms, offset, factors) in fits)
        {
            var first = terms.PatternOfRow[row] * terms.Width;
            for (var entry = first; entry < first + terms.Width && factors[row] != 0; entry++)
            {
                slopes.Add(offset + terms.Indices[entry], multiple * factors[row] * terms.Values[entry]);
            }
        }
    }

    /// <summary>What is left once one more regression has been taken out.</summary>
    public ResidualForm Less(RegressionTerms terms, ResidualFactors factors)
    {
        var added = new Fit(terms, Coefficients, factors.Fitted);
        if (factors.Own is not { } scale)
        {
            return new(own, [.. fits, added]);
        }

        Fit Scaled(Fit fit) => fit with { Factors = [.. fit.Factors.Select((factor, row) => factor * scale[row])] };
        return new([.. scale.Select((factor, row) => factor * Own(row))], [.. fits.Select(Scaled), added]);
    }

    /// <param name="Terms">A regression's terms.</param>
    /// <param name="Offset">Where its coefficients start among all.</param>
    /// <param name="Factors">Each row's factor on its fitted value.</param>
    public readonly record struct Fit(RegressionTerms Terms, int Offset, ImmutableArray<double> Factors);
}
