namespace Sampling.Estimators;

/// <summary>Takes the unweighted mean of the sample for the mean of the population.</summary>
[Component(Id, Title = "the sample mean")]
public sealed class SampleMean : IEstimator
{
    private const string Id = "sample-mean";

    public IPreparedEstimator Prepare(EstimationContext context)
    {
        var counts = context.Sampler.ExpectedCounts();
        var selfWeighting = counts is { } known && Inclusion.AreEqual(known);
        if (counts is not null && !selfWeighting && context.Sampler.Traits.Estimator != Id)
        {
            context.Diagnostics.Warn(
                "the sample mean ignores this design's unequal probabilities, so it may be biased. "
                    + "'hajek' is the weighted mean."
            );
        }

        return new Prepared(context.Frame.Count, context.Frame.Size, context.Sampler.Traits.FixedSize, selfWeighting);
    }

    private sealed class Prepared(int units, double population, int? fixedSize, bool selfWeighting)
        : IPreparedEstimator,
            ILinearEstimator,
            IFixedWeights
    {
        private readonly Lazy<ImmutableArray<double>> _unitWeights = new(() =>
            [.. Enumerable.Repeat(population / fixedSize ?? 0, units)]
        );

        public bool IsDesignUnbiased => selfWeighting && fixedSize is not null;

        public ImmutableArray<double> UnitWeights => _unitWeights.Value;

        public T? As<T>()
            where T : class => fixedSize is null && typeof(T) == typeof(IFixedWeights) ? null : this as T;

        public void Weights(Sample sample, Span<double> weights) => weights[..sample.Count].Fill(Weight(sample));

        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
        {
            double weight = Weight(sample),
                sum = 0;
            foreach (var value in values)
            {
                sum += value;
            }

            // With a random size the mean is a ratio, whose linearised terms are residuals.
            var centre = fixedSize is null ? sum / sample.Count : 0;
            var terms = new double[sample.Count];
            for (var row = 0; row < terms.Length; row++)
            {
                terms[row] = weight * (values[row] - centre);
            }

            return new(weight * sum, terms.Freeze());
        }

        private double Weight(Sample sample) =>
            sample.Count > 0
                ? population / sample.Count
                : throw new NotApplicableException("the sample is empty, so it has no mean.");
    }
}
