namespace Sampling.Systematic;

/// <summary>
/// The sample mean with the first and last units reweighted so that a linear trend along the list leaves no error.
/// </summary>
/// <remarks>
/// Theorem 9.1 of Naidoo (2013), which holds for any sample and is Yates's correction for a linear systematic one.
/// </remarks>
[Component(
    "end-corrected",
    Aliases = ["yec", "bmssec"],
    Citation = "Yates (1948)",
    Title = "the sample mean with end corrections"
)]
public sealed class EndCorrected : IEstimator
{
    public IPreparedEstimator Prepare(EstimationContext context)
    {
        if (context.Sampler.Traits.FixedSize < 2)
        {
            throw TooFew();
        }

        if (
            context.Sampler.ExpectedCounts()?.Where(count => count > 0).ToArray() is [_, ..] counts
            && counts.Max() > 1.5 * counts.Min()
        )
        {
            context.Diagnostics.Warn(
                "'end-corrected' weights the units equally, but this design draws them with unequal "
                    + "probabilities, so it may be badly biased."
            );
        }

        return new Prepared(context.Frame);
    }

    private static NotApplicableException TooFew() =>
        new("end corrections need two different units in the sample. Take a larger sample, or use 'sample-mean'.");

    private sealed class Prepared(Frame frame) : IPreparedEstimator, ILinearEstimator
    {
        private readonly double _middle = Enumerable.Range(0, frame.Count).Average(frame.Position);

        public void Weights(Sample sample, Span<double> weights)
        {
            var span = Span(sample);
            var offCentre = sample.Units.Average(frame.Position) - _middle;
            weights[..sample.Count].Fill((double)frame.Count / sample.Count);
            weights[0] += frame.Count * offCentre / span;
            weights[sample.Count - 1] -= frame.Count * offCentre / span;
        }

        // The estimate is the expanded sum of the values less the line through the two ends, and varies as that sum
        // does.
        public PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values)
        {
            var span = Span(sample);
            var slope = (values[^1] - values[0]) / span;
            var contributions = new double[sample.Count];
            for (var row = 0; row < contributions.Length; row++)
            {
                contributions[row] =
                    (values[row] - (slope * (frame.Position(sample.Units[row]) - _middle)))
                    * frame.Count
                    / sample.Count;
            }

            return new(contributions.Sum(), contributions.Freeze());
        }

        private double Span(Sample sample) =>
            sample.Count > 1 && sample.Units[0] != sample.Units[^1]
                ? frame.Position(sample.Units[^1]) - frame.Position(sample.Units[0])
                : throw TooFew();
    }
}
