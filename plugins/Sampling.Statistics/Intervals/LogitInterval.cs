namespace Sampling.Statistics;

/// <summary>Student's interval, but on the log odds for a proportion, and not below 0 for a count.</summary>
[Component(
    "logit",
    Citation = "Korn and Graubard (1998)",
    Title = "Student's distribution, on the log odds for a proportion"
)]
public sealed class LogitInterval : IInterval
{
    public ConfidenceInterval Around(IntervalContext estimate)
    {
        // Infinite degrees of freedom mark a variance that is known. Any other zero is an accident of the sample.
        var showsNoVariation = estimate.StandardError == 0 && double.IsFinite(estimate.DegreesOfFreedom);
        if (showsNoVariation && estimate.Measure != Measure.Amount)
        {
            throw new NotApplicableException("some proportions show no variation in the sample.");
        }

        var plain = new StudentInterval().Around(estimate);
        return estimate switch
        {
            { Measure: Measure.Proportion, Value: > 0 and < 1 } => OnLogOdds(estimate.Value, estimate.HalfWidth),
            { Measure: Measure.Count, Value: >= 0 } => plain with { Lower = Math.Max(0, plain.Lower) },
            _ => plain,
        };
    }

    /// <summary>The interval of the log odds, which stays between 0 and 1.</summary>
    internal static ConfidenceInterval OnLogOdds(double share, double halfWidth)
    {
        var factor = Math.Exp(halfWidth / (share * (1 - share)));
        return new(share / (share + ((1 - share) * factor)), share / (share + ((1 - share) / factor)));
    }
}
