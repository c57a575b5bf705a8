namespace Sampling;

/// <summary>A quantity to estimate, such as a mean or a Gini index. Immutable and thread-safe.</summary>
/// <remarks>
/// <see cref="Of"/> is enough for a standard error, domains and comparisons under any design.
/// It may also offer <see cref="IMultipleOfTotal"/>.
/// </remarks>
[ComponentKind("statistic")]
public interface IStatistic : ICapable
{
    /// <summary>Its name in the results, such as <c>quantile(0.9)</c>. Null for its id.</summary>
    string? Label => null;

    /// <summary>Further measured columns that it needs, which arrive as <see cref="WeightedValues.Others"/>.</summary>
    IReadOnlyList<string> Columns => [];

    /// <summary>The statistic of a population in which each value occurs as often as its weight says.</summary>
    /// <exception cref="NotApplicableException">These values have no such statistic.</exception>
    double Of(WeightedValues units);

    /// <summary>
    /// The estimate, with each row's influence on it. Override it where the influence has a formula, which is quicker.
    /// </summary>
    /// <exception cref="NotApplicableException">This sample gives no estimate.</exception>
    StatisticEstimate Estimate(DomainSample sample) => sample.Linearise(this);
}

/// <summary>
/// A statistic that for the whole frame is the total, or the total over N. Its error can then be worked out exactly.
/// </summary>
public interface IMultipleOfTotal
{
    /// <summary>Whether the total is divided by N.</summary>
    bool IsPerUnit { get; }
}

/// <summary>The values of some units, with the number of units that each stands for.</summary>
/// <param name="Values">The values, in no particular order.</param>
/// <param name="Weights">The weight of each. It need not be whole, and calibration can make it negative.</param>
public sealed record WeightedValues(ImmutableArray<double> Values, ImmutableArray<double> Weights)
{
    /// <summary>The same units' values in each of <see cref="IStatistic.Columns"/>.</summary>
    public IReadOnlyList<ImmutableArray<double>> Others { get; init; } = [];

    /// <summary>The number of values.</summary>
    public int Count => Values.Length;
}

/// <summary>
/// An estimate of a statistic, with the variable whose estimated total varies as it does (Deville 1999).
/// </summary>
/// <param name="Value">The estimate.</param>
/// <param name="Influence">
/// For each row of the domain, the change in the estimate for each unit of weight added to the row, times
/// <see cref="Divisor"/>.
/// </param>
public sealed record StatisticEstimate(double Value, ImmutableArray<double> Influence)
{
    /// <summary>What the influences are still to be divided by, such as the size under a mean.</summary>
    public double Divisor { get; init; } = 1;
}
