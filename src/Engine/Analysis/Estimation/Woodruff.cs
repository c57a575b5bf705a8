namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Carries the interval of a share back through the distribution function to a quantile (Woodruff 1952).</summary>
internal static class Woodruff
{
    /// <summary>
    /// What the share's interval is made from. It is left symmetric, since the way back already follows the skew of
    /// the values.
    /// </summary>
    public static IntervalContext OfShare(IntervalContext estimate, Inversion inversion) =>
        estimate with
        {
            Value = inversion.Share,
            Measure = Measure.Amount,
            Shape = null,
        };

    /// <summary>The quantile, from the finished estimate of its share. Its standard error is read off its interval.</summary>
    public static DomainEstimate Invert(DomainEstimate share, Inversion inversion, ConfidenceLevel level)
    {
        var quantile = share with { Value = inversion.Value, Measure = Measure.Amount };
        if (share.Shortfall != Shortfall.None)
        {
            var lacking = quantile with { StandardError = double.NaN, DesignEffect = double.NaN };
            return share.Shortfall == Shortfall.NoVariation && share.Value >= 1
                ? lacking.Lacking(Shortfall.NoInterval, new("no sampled value lies above this quantile."))
                : lacking;
        }

        if (share.StandardError == 0)
        {
            return quantile with { Lower = inversion.Value, Upper = inversion.Value };
        }

        var (lower, upper) = (inversion.ValueAt(share.Lower), inversion.ValueAt(share.Upper));
        var error = (upper - lower) / (2 * level.Quantile(share.DegreesOfFreedom));

        // The share at a fixed value falls as the quantile rises.
        quantile = quantile with
        {
            Lower = Math.Min(lower, inversion.Value),
            Upper = Math.Max(upper, inversion.Value),
            StandardError = error,
            Slope = -error / share.StandardError,
        };
        if (lower == upper)
        {
            return quantile.With(new(CautionKind.TiedQuantile));
        }

        return share.Lower < 0 || share.Upper > 1 ? quantile.With(new(CautionKind.QuantileAtEdge)) : quantile;
    }
}
