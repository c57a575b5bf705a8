namespace Released.Methods;

/// <summary>The difference estimator: the known total of a column, plus the estimated total of the differences from it.</summary>
[Component("released-difference")]
public sealed class Difference(Difference.Options options) : IEstimator
{
    /// <param name="On">A column that is known for every unit and close to the variable.</param>
    public sealed record Options([Column] string On);

    public IPreparedEstimator Prepare(EstimationContext context) =>
        new Prepared(context.Frame.Numbers(options.On), context.RequireExpectedCounts());

    private sealed class Prepared(ImmutableArray<double> known, ImmutableArray<double> probabilities)
        : IPreparedEstimator
    {
        private readonly double _knownTotal = known.Sum();

        // A claim, which `sampling plugin check` tests.
        public bool IsDesignUnbiased => true;

        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
        {
            // The design's variance estimator works from these contributions.
            var contributions = new double[sample.Count];
            for (var row = 0; row < sample.Count; row++)
            {
                var unit = sample.Units[row];
                contributions[row] = (values[row] - known[unit]) / probabilities[unit];
            }

            return new PointEstimate(_knownTotal + contributions.Sum(), contributions.Freeze());
        }
    }
}
