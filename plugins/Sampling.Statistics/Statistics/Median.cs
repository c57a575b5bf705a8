namespace Sampling.Statistics;

/// <summary>The least value that half of the units do not exceed.</summary>
[Component("median", Citation = "Woodruff (1952)")]
public sealed class Median : IStatistic, IQuantile
{
    public double Of(WeightedValues units) => Invert(units).Value;

    public Inversion Invert(WeightedValues units) => new WeightedDistribution(units).Invert(0.5);
}
