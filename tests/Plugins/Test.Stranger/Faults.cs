namespace Sampling.Tests.Stranger;

/// <summary>Takes no notice of the weights.</summary>
[Component("unweighted")]
public sealed class Unweighted : IStatistic
{
    public double Of(WeightedValues units) => units.Values.Average();
}

/// <summary>States influences that are a tenth of the right size.</summary>
[Component("small-influences")]
public sealed class SmallInfluences : PlainMean, IStatistic
{
    public StatisticEstimate Estimate(DomainSample sample) => sample.Linearise(new PlainMean()) with { Divisor = 10 };
}

/// <summary>Takes the normal quantile, however few the degrees of freedom.</summary>
[Component("too-narrow")]
public sealed class TooNarrow : IInterval
{
    public ConfidenceInterval Around(IntervalContext estimate)
    {
        var half = estimate.Level.Quantile(double.PositiveInfinity) * estimate.StandardError;
        return new(estimate.Value - half, estimate.Value + half);
    }
}

/// <summary>Gives every row a weight of at least 1, even one that has been dropped.</summary>
[Component("revives-rows")]
public sealed class RevivesRows : IAdjustment, IPreparedAdjustment
{
    public IPreparedAdjustment Prepare(AdjustmentContext context) => this;

    public AdjustedWeights Adjust(ImmutableArray<double> weights) =>
        new([.. weights.Select(weight => Math.Max(1, weight))]);
}

/// <summary>Claims that weights scaled to a total can be taken as fixed.</summary>
[Component("claims-fixed")]
public sealed class ClaimsFixed : IAdjustment
{
    public IPreparedAdjustment Prepare(AdjustmentContext context) =>
        new ScaleTo(new("value", ClaimsFixed: true)).Prepare(context);
}
