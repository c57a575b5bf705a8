namespace Sampling.Estimators;

/// <summary>
/// Approximates the variance of a well-mixed design of fixed size from the inclusion probabilities alone.
/// </summary>
[Component(Id, Aliases = ["deville"], Citation = "Deville (1999)", Title = "the high-entropy approximation")]
public sealed class HighEntropyVariance : IVarianceEstimator
{
    private const string Id = "high-entropy";

    public IPreparedVariance Prepare(EstimationContext context) => OneStageVariance.Through(this, context, () =>
        {
            OneStageVariance.WarnIfSizeMatters(context, Id);
            return new Prepared(OneStageVariance.SampledFractions(context, Id));
        });

    /// <summary>Σ c (z − z̄)² / (1 − Σ a²), where c = 1 − π, a = c / Σ c and z̄ = Σ a z.</summary>
    internal static double Of(RandomRows rows)
    {
        double mean = rows.MarginalMean(),
            sum = 0,
            pairs = 0,
            squares = 0;
        for (var row = 0; row < rows.Count; row++)
        {
            double c = 1 - rows.Probabilities[row],
                gap = rows.Terms[row] - mean;
            pairs += 2 * c * sum;
            sum += c;
            squares += c * gap * gap;
        }

        return squares * sum * sum / pairs;
    }

    private sealed class Prepared(ImmutableArray<double> probabilities) : OneStageVariance(probabilities)
    {
        protected override double Variance(RandomRows rows) => Of(rows);

        protected override bool TryAddSquares(RandomRows rows, SquareSum squares)
        {
            var corrections = Array.ConvertAll(rows.Probabilities.ToArray(), probability => 1 - probability);
            var sum = corrections.Sum();
            var inflation = 1 / (1 - corrections.Sum(correction => correction * correction / (sum * sum)));
            squares.AddScatter(Array.ConvertAll(corrections, correction => inflation * correction));
            return true;
        }
    }
}
