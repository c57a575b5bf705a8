namespace Sampling.Tests.Stranger;

/// <summary>The weighted mean, with no formula for its influences.</summary>
[Component("plain-mean")]
public class PlainMean : IStatistic
{
    public virtual double Of(WeightedValues units) =>
        units.Values.Zip(units.Weights, (value, weight) => value * weight).Sum() / units.Weights.Sum();
}

/// <summary>A median, which moves in steps as the weights change.</summary>
[Component("step-median")]
public sealed class StepMedian : IStatistic
{
    public double Of(WeightedValues units)
    {
        var left = units.Weights.Sum() / 2;
        return units
            .Values.Zip(units.Weights)
            .OrderBy(unit => unit.First)
            .First(unit => (left -= unit.Second) <= 1e-9)
            .First;
    }
}

/// <summary>Drops each row in turn, and repeats the estimate.</summary>
[Component("drop-one")]
public sealed class DropOne : IVarianceEstimator
{
    public IPreparedVariance Prepare(EstimationContext context) =>
        context.Sampler.As<IComposedVariance>()?.Compose(this, context)
        ?? new Prepared(context.RequireInclusionProbabilities());

    private sealed class Prepared(ImmutableArray<double> probabilities) : IPreparedVariance
    {
        public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
        {
            var n = sample.Count;
            if (n < 2 || estimate.Repeat is not { } repeat)
            {
                throw new NotApplicableException("there is nothing to drop.");
            }

            double Without(int dropped) =>
                repeat([.. Enumerable.Range(0, n).Select(row => row == dropped ? 0 : n / (n - 1.0))]);
            var squares = Enumerable
                .Range(0, n)
                .Sum(row => (1 - probabilities[sample.Units[row]]) * Math.Pow(Without(row) - estimate.Total, 2));
            return new(squares * (n - 1) / n, n - 1);
        }
    }
}

/// <summary>Scales the weights to the total of a column, with no formula for the variance.</summary>
[Component("scale-to")]
public sealed class ScaleTo(ScaleTo.Options options) : IAdjustment
{
    /// <param name="Column">The column.</param>
    /// <param name="ClaimsFixed">Whether to claim, wrongly, that the new weights can be taken as fixed.</param>
    public sealed record Options([Column] string Column, bool ClaimsFixed = false);

    public IPreparedAdjustment Prepare(AdjustmentContext context)
    {
        var column = context.Frame.Numbers(options.Column);
        return new Prepared(context.Sample.Take(column), column.Sum(), options.ClaimsFixed);
    }

    private sealed class Prepared(double[] sampled, double known, bool claimsFixed) : IPreparedAdjustment
    {
        public AdjustedWeights Adjust(ImmutableArray<double> weights)
        {
            var factor = known / weights.Zip(sampled, (weight, value) => weight * value).Sum();
            return new([.. weights.Select(weight => weight * factor)])
            {
                Linearise = claimsFixed ? contributions => new(contributions) : null,
            };
        }
    }
}
