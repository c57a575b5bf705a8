namespace Sampling;

/// <summary>The sampled units of one domain, or of the whole frame, with the estimator that goes with them.</summary>
public abstract class DomainSample
{
    /// <summary>The variable's value in each row.</summary>
    public abstract ImmutableArray<double> Values { get; }

    /// <summary>The values with the estimator's weights.</summary>
    /// <exception cref="NotApplicableException">The estimator is not a weighted sum of the values.</exception>
    public abstract WeightedValues Weighted { get; }

    /// <summary>
    /// The number of units to divide a total by, or null if that number is to be estimated as the total is.
    /// </summary>
    public abstract double? KnownSize { get; }

    /// <summary>
    /// The estimated total over the domain of <see cref="Values"/>, or of anything else with a value for each row.
    /// </summary>
    public abstract double Total(ImmutableArray<double> values);

    /// <summary>A statistic of <see cref="Weighted"/>, with influences found by changing the weights.</summary>
    public abstract StatisticEstimate Linearise(IStatistic statistic);
}
