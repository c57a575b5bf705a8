namespace Sampling.Statistics;

/// <summary>Intervals for the share and the number of units that have some property.</summary>
internal static class IndicatorIntervals
{
    private const double Rounding = 1e-9;

    // Beyond this many units, a bound in whole units is as good as the binomial one.
    private const double MostCounted = 1e6;

    public static ConfidenceInterval Proportion(IntervalContext estimate)
    {
        if (
            estimate.Shape is { } shape
            && UniformCount(estimate, shape, estimate.Value * shape.Units) is var (fewest, most)
        )
        {
            return new(
                Math.Min(estimate.Value, fewest / shape.Units),
                Math.Max(estimate.Value, Math.Min(1, most / shape.Units))
            );
        }

        if (estimate.Value is > 0 and < 1)
        {
            return LogitInterval.OnLogOdds(estimate.Value, estimate.HalfWidth);
        }

        return Within(new StudentInterval().Around(estimate), 1);
    }

    public static ConfidenceInterval Count(IntervalContext estimate)
    {
        if (estimate.Shape is not { } shape)
        {
            return Within(new StudentInterval().Around(estimate), estimate.MostUnits);
        }

        if (UniformCount(estimate, shape, estimate.Value) is var (fewest, most))
        {
            // The number of units may itself be uncertain, which adds to what the cases leave open.
            var plain = new StudentInterval().Around(estimate);
            return Within(
                new(plain.Lower - (estimate.Value - fewest), plain.Upper + (most - estimate.Value)),
                estimate.MostUnits
            );
        }

        var share = estimate.Value / estimate.MostUnits;
        if (share is not (> 0 and < 1))
        {
            return Within(new StudentInterval().Around(estimate), estimate.MostUnits);
        }

        var (lower, upper) = LogitInterval.OnLogOdds(share, estimate.HalfWidth / estimate.MostUnits);
        return new(lower * estimate.MostUnits, upper * estimate.MostUnits);
    }

    // The range of the count where the randomly drawn units are all cases, or none is. Null where they vary.
    private static ConfidenceInterval? UniformCount(IntervalContext estimate, ErrorShape shape, double count)
    {
        if (!(shape.RandomUnits > 0))
        {
            return null;
        }

        var share = (count - shape.CertainTotal) / shape.RandomUnits;
        if (Math.Abs(share) > Rounding && Math.Abs(share - 1) > Rounding)
        {
            return null;
        }

        var unseen = UnseenShare(shape, estimate.Level.Value) * shape.RandomUnits;
        return share < 0.5 ? new(count, count + unseen) : new(count - unseen, count);
    }

    /// <summary>The largest share of cases that a sample without any leaves plausible: hypergeometric, or in a large population that of Clopper and Pearson (1934).</summary>
    private static double UnseenShare(ErrorShape shape, double level)
    {
        var (size, tail) = (shape.EffectiveSize, (1 - level) / 2);
        var binomial = 1 - Math.Pow(tail, 1 / size);
        var population = size / shape.SampledShare;
        if (!(population <= MostCounted))
        {
            return binomial;
        }

        // The chance of drawing none of the cases, as they grow one at a time. One unsampled case is never ruled out.
        var cases = 1;
        var chanceOfNone = 1 - shape.SampledShare;
        while (chanceOfNone * (population - size - cases) / (population - cases) > tail && cases < population - size)
        {
            chanceOfNone *= (population - size - cases) / (population - cases);
            cases++;
        }

        return Math.Min(1, cases / population);
    }

    private static ConfidenceInterval Within(ConfidenceInterval bounds, double most) =>
        new(Math.Clamp(bounds.Lower, 0, most), Math.Clamp(bounds.Upper, 0, most));
}
