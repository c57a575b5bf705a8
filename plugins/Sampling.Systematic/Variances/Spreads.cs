namespace Sampling.Systematic;

/// <summary>Wolter's v1: the formula of simple random sampling, which is right for a list in random order.</summary>
[Component(
    "random-order",
    Aliases = ["v1"],
    Citation = "Wolter (2007)",
    Title = "the formula for a list in random order"
)]
public sealed class RandomOrder : OrderedVariance
{
    private protected override VarianceEstimate PerUnit(ReadOnlySpan<double> terms) =>
        new(Contributions.Squares(terms) / (terms.Length - 1), terms.Length - 1);
}

/// <summary>Wolter's v7: deals the sample into interleaved subsamples, and takes the spread of their means.</summary>
[Component(
    "split-sample",
    Aliases = ["v7"],
    Citation = "Koop (1971)",
    Title = "the spread between interleaved subsamples"
)]
public sealed class SplitSample(SplitSample.Options options) : OrderedVariance
{
    /// <param name="Parts">The number of subsamples, which must divide n.</param>
    public sealed record Options([Range(2, int.MaxValue)] int Parts = 2);

    private protected override void Check(int size)
    {
        RequireAtLeast(options.Parts, size);
        if (size % options.Parts != 0)
        {
            throw new NotApplicableException(
                $"{size} units do not split into {options.Parts} equal subsamples. "
                    + $"Set `parts` to a divisor of {size}, or use '{SuccessiveDifferences.Id}'."
            );
        }
    }

    private protected override VarianceEstimate PerUnit(ReadOnlySpan<double> terms)
    {
        var totals = new double[options.Parts];
        for (var row = 0; row < terms.Length; row++)
        {
            totals[row % totals.Length] += terms[row];
        }

        return new(
            Contributions.Squares(totals) * totals.Length / terms.Length / (totals.Length - 1),
            totals.Length - 1
        );
    }
}

/// <summary>
/// Wolter's v8: assumes a correlation that decays exponentially along the list, and estimates it from successive units.
/// </summary>
[Component(
    "serial-correlation",
    Aliases = ["v8"],
    Citation = "Cochran (1946)",
    Title = "the serial-correlation variance estimator"
)]
public sealed class SerialCorrelation : OrderedVariance
{
    private protected override VarianceEstimate PerUnit(ReadOnlySpan<double> terms)
    {
        double mean = Contributions.Mean(terms),
            squares = Contributions.Squares(terms),
            products = 0;
        for (var row = 1; row < terms.Length; row++)
        {
            products += (terms[row] - mean) * (terms[row - 1] - mean);
        }

        return new(squares / (terms.Length - 1) * (products > 0 ? Gain(products / squares) : 1), terms.Length - 1);
    }

    // Near ρ = 1 the three terms cancel, and the first term of their series takes over.
    private static double Gain(double rho) =>
        rho > 0.999 ? -Math.Log(rho) / 6 : 1 + (2 / Math.Log(rho)) + (2 * rho / (1 - rho));
}
