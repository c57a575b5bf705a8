namespace Sampling.Systematic;

/// <summary>
/// The unbiased variance estimator of a design with several random starts, from the spread of their totals.
/// </summary>
[Component(Id, Aliases = ["v9", "v10", "v11"], Citation = "Gautschi (1957)", Title = "the spread between the starts")]
public sealed class ReplicateVariance : IVarianceEstimator
{
    internal const string Id = "replicate";

    public IPreparedVariance Prepare(EstimationContext context)
    {
        if (context.Sampler.As<IComposedVariance>() is { } composed)
        {
            return composed.Compose(this, context);
        }

        var design = context.Sampler.As<IReplicated>()
            ?? throw new NotApplicableException(
                $"'{Id}' needs two or more random starts in every part of the list. "
                    + $"Use the design 'multiple-start', or the variance estimator '{SuccessiveDifferences.Id}'."
            );
        return new Prepared(
            design,
            context.Sampler.Traits.WithReplacement ? null : context.RequireInclusionProbabilities()
        );
    }

    internal static NotApplicableException NotWhole() =>
        new(
            $"'{Id}' needs every unit of each start, and no other, but the sample is not one that this design "
                + $"draws. Use '{SuccessiveDifferences.Id}'."
        );

    private sealed class Prepared(IReplicated design, ImmutableArray<double>? probabilities)
        : IPreparedVariance,
            IStageVariance
    {
        public bool IsDesignUnbiased => true;

        // Independent replicates already differ by all the variance of any later stage.
        public double LaterStageShare(int unit) => probabilities?[unit] ?? 0;

        public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
        {
            double variance = 0,
                degrees = 0;
            foreach (
                var (totals, correction) in design
                    .Totals(sample, Contributions.Of(sample, estimate))
                    .Where(group => group.Correction > 0)
            )
            {
                variance += correction * totals.Length / (totals.Length - 1) * Contributions.Squares(totals);
                degrees += totals.Length - 1;
            }

            return new(variance, degrees > 0 ? degrees : double.PositiveInfinity);
        }
    }
}

/// <summary>
/// A sampler whose samples fall into replicates: subsamples that are drawn alike, in independent groups.
/// </summary>
internal interface IReplicated
{
    IEnumerable<ReplicateGroup> Totals(Sample sample, ImmutableArray<double> contributions);
}

/// <summary>The replicates of one group.</summary>
/// <param name="Totals">The sum of each replicate's contributions.</param>
/// <param name="Correction">The finite population correction.</param>
internal readonly record struct ReplicateGroup(double[] Totals, double Correction);
