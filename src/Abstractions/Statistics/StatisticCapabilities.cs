namespace Sampling;

/// <summary>A statistic whose options may ask for several, such as the quantiles at a list of shares.</summary>
public interface IStatisticFamily
{
    /// <summary>The statistics to estimate in its place.</summary>
    /// <param name="values">The variable's values in the sample, from which to choose where the options do not.</param>
    IReadOnlyList<IStatistic> Members(ImmutableArray<double> values);
}

/// <summary>
/// A statistic that is the share of the units whose value is at most some point. It gets the interval of a proportion,
/// and the report plots the whole function.
/// </summary>
public interface IDistributionFunction
{
    /// <summary>The point.</summary>
    double Point { get; }
}

/// <summary>
/// A statistic that inverts the distribution function. Its interval is that of a share, carried back to the values
/// (Woodruff 1952).
/// </summary>
public interface IQuantile
{
    /// <summary>The statistic, with the way from a share to a value.</summary>
    /// <exception cref="NotApplicableException">These values have no such statistic.</exception>
    Inversion Invert(WeightedValues units);
}

/// <summary>A quantile, and what its interval is made from.</summary>
/// <param name="Value">The quantile.</param>
/// <param name="Cut">The standard error is that of the share of the units with at most this value.</param>
/// <param name="Share">The share to put the interval around.</param>
/// <param name="ValueAt">The quantile at any share. Beyond 0 or 1 it is the least or the greatest value.</param>
public sealed record Inversion(double Value, double Cut, double Share, Func<double, double> ValueAt);
