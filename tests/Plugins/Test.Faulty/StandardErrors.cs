using Sampling;

namespace Test.Faulty;

/// <summary>The Horvitz–Thompson total, with contributions of some multiple of the right size.</summary>
public abstract class ScaledContributions(double factor) : IEstimator
{
    public IPreparedEstimator Prepare(EstimationContext context) =>
        new Prepared(context.RequireInclusionProbabilities(), factor);

    private sealed class Prepared(ImmutableArray<double> probabilities, double factor) : IPreparedEstimator
    {
        public bool IsDesignUnbiased => true;

        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
        {
            var terms = values.ToArray().Zip(sample.Take(probabilities), (value, chance) => value / chance).ToList();
            return new(terms.Sum(), [.. terms.Select(term => factor * term)]);
        }
    }
}

[Component("right-contributions")]
public sealed class RightContributions() : ScaledContributions(1);

[Component("tenth-contributions")]
public sealed class TenthContributions() : ScaledContributions(0.1);

[Component("tripled-contributions")]
public sealed class TripledContributions() : ScaledContributions(3);

/// <summary>A multiple of the variance of sampling with replacement. It claims nothing.</summary>
[Component("scaled-variance")]
public sealed class ScaledVariance(ScaledVariance.Options options) : IVarianceEstimator, IPreparedVariance
{
    public sealed record Options(double Factor);

    public IPreparedVariance Prepare(EstimationContext context) => this;

    public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
    {
        var n = sample.Count > 1 ? sample.Count : throw new NotApplicableException("one unit gives no variance.");
        var mean = estimate.Contributions.Average();
        var squares = estimate.Contributions.Sum(part => (part - mean) * (part - mean));
        return new(options.Factor * squares * n / (n - 1), n - 1);
    }
}
