using MathNet.Numerics.Distributions;

namespace Sampling.Systematic;

/// <summary>
/// The analysis of variance of a design whose samples are equally likely and give every unit the same probability.
/// </summary>
internal static class Intraclass
{
    private const double Significance = 0.001;
    private const double LeastDesignEffect = 1.5;

    /// <summary>
    /// Analyses a variable, given a function from values with mean zero to the total of each possible sample.
    /// </summary>
    public static IntraclassAnalysis Analyse(
        string variable,
        ImmutableArray<double> values,
        int size,
        IDiagnostics diagnostics,
        Func<double[], double[]> totals
    )
    {
        int count = values.Length;
        double origin = values[0],
            mean = values.Average(value => value - origin),
            interval = (double)count / size;
        double[] centred = [.. values.Select(value => value - origin - mean)];

        IntraclassAnalysis Split()
        {
            var all = centred.Sum(value => value * value);
            var between = Math.Min(all, totals(centred).Average(total => total * total) * interval / size);

            // Naidoo (2013), eq. 3.21.
            return new(
                ((size * between) - all) / ((size - 1) * all),
                between,
                all - between,
                interval - 1,
                count - interval
            );
        }

        var analysis = Split();

        // A trend adds to the variation within samples, and would hide a period.
        RemoveTrend(centred);
        if (IsPeriodic(Split(), analysis.BetweenSquares + analysis.WithinSquares))
        {
            diagnostics.Warn(
                FormattableString.Invariant($"at n = {size} the interval of {interval:0.##} matches a period ")
                    + FormattableString.Invariant($"in '{variable}': units of one sample are alike, so the error is ")
                    + "large and a single sample understates it. Choose another n, "
                    + "sort the frame otherwise, or use 'one-per-block'."
            );
        }

        return analysis;
    }

    private static bool IsPeriodic(IntraclassAnalysis detrended, double squaresWithTrend)
    {
        var (_, between, within, betweenDegrees, withinDegrees) = detrended;
        var designEffect = between / betweenDegrees / ((between + within) / (betweenDegrees + withinDegrees));
        var isOnlyRounding = between + within <= 1e-18 * squaresWithTrend;
        return !isOnlyRounding
            && designEffect > LeastDesignEffect
            && Beta.CDF(withinDegrees / 2, betweenDegrees / 2, within / (between + within)) < Significance;
    }

    private static void RemoveTrend(double[] centred)
    {
        double count = centred.Length,
            middle = (count - 1) / 2;
        var slope =
            centred.Select((value, unit) => value * (unit - middle)).Sum() / (count * ((count * count) - 1) / 12);
        for (var unit = 0; unit < centred.Length; unit++)
        {
            centred[unit] -= slope * (unit - middle);
        }
    }
}
