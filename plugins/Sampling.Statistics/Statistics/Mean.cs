namespace Sampling.Statistics;

/// <summary>The total over the number of units. For a label, or a column of 0 and 1, it is a proportion.</summary>
[Component("mean")]
public sealed class Mean : IStatistic, IMultipleOfTotal
{
    public bool IsPerUnit => true;

    public double Of(WeightedValues units) => new Total().Of(units) / units.Weights.Sum();

    public StatisticEstimate Estimate(DomainSample sample)
    {
        var values = sample.Values;
        var total = sample.Total(values);
        if (sample.KnownSize is { } known)
        {
            return new(total / known, values) { Divisor = known };
        }

        var size = sample.Total(ImmutableArray.CreateRange(values, _ => 1.0));
        if (!(size > 0))
        {
            throw new NotApplicableException("the estimated number of units is not positive, so they have no mean.");
        }

        // Equal values have no residuals. Saying so outright keeps rounding from passing for a standard error.
        var mean = total / size;
        var varies = values.Any(value => value != values[0]);
        return new(mean, ImmutableArray.CreateRange(values, value => varies ? value - mean : 0)) { Divisor = size };
    }
}
