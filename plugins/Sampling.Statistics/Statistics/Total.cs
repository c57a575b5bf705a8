namespace Sampling.Statistics;

/// <summary>The sum over the units. For a label, or a column of 0 and 1, it is a count.</summary>
[Component("total")]
public sealed class Total : IStatistic, IMultipleOfTotal
{
    public bool IsPerUnit => false;

    public double Of(WeightedValues units) => units.Values.Zip(units.Weights, (value, weight) => value * weight).Sum();

    public StatisticEstimate Estimate(DomainSample sample) => new(sample.Total(sample.Values), sample.Values);
}
