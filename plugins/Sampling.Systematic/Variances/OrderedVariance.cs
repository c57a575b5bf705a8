namespace Sampling.Systematic;

/// <summary>
/// What Wolter's eight estimators share: each reads a variance per unit off the sample in list order, and scales it as
/// for simple random sampling.
/// </summary>
/// <remarks>
/// Units drawn with certainty are left out. With unequal probabilities the sampling fraction is the mean of those in
/// the sample.
/// </remarks>
public abstract class OrderedVariance : IVarianceEstimator
{
    private protected OrderedVariance() { }

    public IPreparedVariance Prepare(EstimationContext context)
    {
        if (context.Sampler.As<IComposedVariance>() is { } composed)
        {
            return composed.Compose(this, context);
        }

        var counts = context.RequireExpectedCounts();
        var sampler = context.Sampler;
        var fraction = CommonSamplingFraction(sampler);
        var certaintyUnits = fraction is null ? counts.Count(count => count >= 1) : 0;
        var randomUnits = sampler.Traits.FixedSize - certaintyUnits;
        if (randomUnits > 0)
        {
            Check(randomUnits.Value);
        }

        return new Prepared(this, counts, fraction, sampler.As<UnevenSampler>()?.ExpectedSize);
    }

    /// <summary>Refuses a number of units that the estimator cannot work from.</summary>
    private protected virtual void Check(int size) => RequireAtLeast(2, size);

    /// <summary>The variance of one term, with its degrees of freedom.</summary>
    private protected abstract VarianceEstimate PerUnit(ReadOnlySpan<double> terms);

    private protected static void RequireAtLeast(int least, int size)
    {
        if (size < least)
        {
            throw new NotApplicableException(
                $"this variance estimator needs at least {least} units drawn at random, but the sample has "
                    + $"{size}. Take a larger sample"
                    + (size < 2 ? "." : $", or use '{SuccessiveDifferences.Id}'.")
            );
        }
    }

    // Null where each unit's own probability serves.
    private static double? CommonSamplingFraction(ISampler sampler)
    {
        // The middle units stand for their blocks, however sure they are to be drawn.
        if (sampler.As<CenteredSampler>() is { } centered && centered.Size < centered.Count)
        {
            return (double)centered.Size / centered.Count;
        }

        return sampler.Traits.WithReplacement ? 0 : null;
    }

    private sealed class Prepared(
        OrderedVariance method,
        ImmutableArray<double> counts,
        double? fraction,
        double? expectedSize
    ) : IPreparedVariance, IStageVariance
    {
        public double LaterStageShare(int unit) => fraction ?? counts[unit];

        public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
        {
            var contributions = Contributions.Of(sample, estimate);
            var terms = sample.Count <= 256 ? stackalloc double[sample.Count] : new double[sample.Count];
            var size = 0;
            var sampled = 0.0;
            for (var row = 0; row < sample.Count; row++)
            {
                var share = LaterStageShare(sample.Units[row]);
                if (share < 1)
                {
                    terms[size++] = contributions[row];
                    sampled += share;
                }
            }

            if (size == 0 && counts.All(count => count is 0 or >= 1))
            {
                return new(0, double.PositiveInfinity);
            }

            method.Check(size);
            var (variance, degrees) = method.PerUnit(terms[..size]);

            // A unit more or less than expected moves an expansion by one whole term. Residuals have a mean of 0.
            var sizeError = expectedSize is { } expected ? (size - expected) * Contributions.Mean(terms[..size]) : 0;
            return new(((size - sampled) * variance) + (sizeError * sizeError), degrees);
        }
    }
}
