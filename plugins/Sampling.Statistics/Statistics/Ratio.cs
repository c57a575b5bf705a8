namespace Sampling.Statistics;

/// <summary>The total of the variable over the total of another measured column.</summary>
[Component("ratio", Title = "the ratio estimator")]
public sealed class Ratio(Ratio.Options options) : IStatistic
{
    /// <param name="Over">The measured column whose total is the denominator.</param>
    public sealed record Options(string Over);

    public string Label => $"ratio({options.Over})";

    public IReadOnlyList<string> Columns => [options.Over];

    public double Of(WeightedValues units) =>
        new Total().Of(units) / Usable(new Total().Of(units with { Values = units.Others[0] }));

    public StatisticEstimate Estimate(DomainSample sample)
    {
        var below = sample.Weighted.Others[0];
        var denominator = Usable(sample.Total(below));
        var ratio = sample.Total(sample.Values) / denominator;
        return new(ratio, [.. sample.Values.Select((value, row) => value - (ratio * below[row]))])
        {
            Divisor = denominator,
        };
    }

    private double Usable(double denominator) =>
        denominator != 0
            ? denominator
            : throw new NotApplicableException($"the estimated total of '{options.Over}' is 0, so there is no ratio.");
}
