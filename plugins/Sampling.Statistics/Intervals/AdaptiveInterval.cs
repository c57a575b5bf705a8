namespace Sampling.Statistics;

/// <summary>Student's interval, widened for skew, heavy tails and leverage. Proportions and counts stay within their range, and get a bound even if the sample shows no case.</summary>
[Component(
    "adaptive",
    Citation = "Hall (1992); Satterthwaite (1946); Korn and Graubard (1998)",
    Title = "Student's distribution, widened for skew and leverage, or for a proportion from its log odds"
)]
public sealed class AdaptiveInterval : IInterval
{
    // A sample seldom holds the far tail, so its skewness understates the population's.
    private const double SkewnessAllowance = 1.5;

    // The skewness and tails of fewer terms are noise, and Student's multiple is large already.
    private const double LeastFreedomForShape = 4;

    // With fewer, one large term would make the interval of no use.
    private const double LeastEffectiveFreedom = 3;

    public ConfidenceInterval Around(IntervalContext estimate) =>
        estimate.Measure switch
        {
            Measure.Proportion => IndicatorIntervals.Proportion(estimate),
            Measure.Count => IndicatorIntervals.Count(estimate),
            _ => Widened(estimate),
        };

    /// <summary>Only the side of the long tail moves, by Hall's first-order term. Shortening the other side would trust a skewness that is itself uncertain.</summary>
    internal static ConfidenceInterval Widened(IntervalContext estimate)
    {
        if (estimate.Shape is not { } shape || estimate.DegreesOfFreedom < LeastFreedomForShape)
        {
            return new StudentInterval().Around(estimate);
        }

        // Whole degrees of freedom keep the quantiles few enough to remember.
        var effective = Math.Max(LeastEffectiveFreedom, Math.Round(shape.EffectiveFreedom));
        var quantile = estimate.Level.Quantile(Math.Min(estimate.DegreesOfFreedom, effective));
        var error = estimate.StandardError * shape.LeverageFactor;
        var normal = estimate.Level.Quantile(double.PositiveInfinity);
        var shift = SkewnessAllowance * shape.Skewness * ((2 * normal * normal) + 1) / 6;
        return new(
            estimate.Value - ((quantile + Math.Max(0, -shift)) * error),
            estimate.Value + ((quantile + Math.Max(0, shift)) * error)
        );
    }
}
