namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// Takes a statistic from a weighted sample to an estimate, its standard error and its interval. Thread-safe.
/// </summary>
/// <remarks><c>estimate</c>, <c>compare</c> and the typed API all go through this.</remarks>
/// <param name="Interval">The kind of interval.</param>
/// <param name="Level">Its level.</param>
internal sealed record Inference(IInterval Interval, ConfidenceLevel Level)
{
    /// <summary>Whether to work out design effects, which a simulation does without.</summary>
    public bool WantsDesignEffect { get; init; } = true;

    /// <exception cref="NotApplicableException">The sample gives no estimate for the whole frame.</exception>
    public DomainEstimate Estimate(IStatistic statistic, WeightedSample sample, Variable variable, Domain domain)
    {
        var rows = new SampledDomain(sample, variable, domain);
        var result = new DomainEstimate(rows.Values.Length, MeasureOf(statistic, variable));
        var isMultipleOfTotal = statistic.As<IMultipleOfTotal>() is not null;
        if (result.Count == 0 && !domain.IsWhole && !(rows.NeedsNoRows && isMultipleOfTotal))
        {
            return result.Lacking(Shortfall.NoUnits);
        }

        StatisticEstimate estimate;
        try
        {
            estimate = statistic.Estimate(rows);
        }
        catch (NotApplicableException refusal) when (!domain.IsWhole)
        {
            return result.Lacking(Shortfall.NoEstimate, refusal);
        }

        var point = rows.Point(estimate.Influence) with
        {
            Total = estimate.Value * estimate.Divisor,
            Repeat = sample.Plan.IsPredictive
                ? null
                : factors => Value(statistic, sample.Replicate(factors), variable, domain) * estimate.Divisor,
        };
        return WithError(result with { Value = estimate.Value }, rows, estimate, point);
    }

    private static Measure MeasureOf(IStatistic statistic, Variable variable)
    {
        if (!variable.IsIndicator || statistic.As<IMultipleOfTotal>() is not { } multiple)
        {
            return Measure.Amount;
        }

        return multiple.IsPerUnit ? Measure.Proportion : Measure.Count;
    }

    /// <summary>The estimate alone.</summary>
    /// <exception cref="NotApplicableException">The sample gives none.</exception>
    public static double Value(IStatistic statistic, WeightedSample sample, Variable variable, Domain domain)
    {
        var rows = new SampledDomain(sample, variable, domain) { SkipsInfluence = true };
        return rows.Values.IsEmpty && statistic.As<IMultipleOfTotal>() is null
            ? throw new NotApplicableException("the sample, or a replicate of it, has no unit of the domain.")
            : statistic.Estimate(rows).Value;
    }

    private DomainEstimate WithError(
        DomainEstimate result,
        SampledDomain rows,
        StatisticEstimate estimate,
        PointEstimate point
    )
    {
        SamplingError error;
        try
        {
            error = SamplingError.Of(rows.Sample, point);
        }
        catch (NotApplicableException refusal)
        {
            return result.Lacking(Shortfall.NoVariance, refusal);
        }

        var (variance, freedom) = error.Variance;
        result = result with
        {
            StandardError = Math.Sqrt(variance) / Math.Abs(estimate.Divisor),
            DegreesOfFreedom = freedom,
            DesignEffect = WantsDesignEffect
                ? DesignEffect.Of(variance, rows.Sample, rows.Padded(estimate.Influence))
                : double.NaN,
        };
        return variance < 0
            ? result.Lacking(Shortfall.NegativeVariance)
            : WithInterval(result, isTotal: estimate.Divisor == 1 && estimate.Influence == rows.Values);
    }

    private DomainEstimate WithInterval(DomainEstimate result, bool isTotal)
    {
        try
        {
            var isLoneValue = result is { Count: 1, StandardError: 0 } && !isTotal;
            if (isLoneValue && double.IsFinite(result.DegreesOfFreedom))
            {
                throw new NotApplicableException("a domain with one sampled unit shows no variation.");
            }

            var (lower, upper) = Interval.Around(
                new(result.Value, result.StandardError, result.DegreesOfFreedom, Level) { Measure = result.Measure }
            );
            return double.IsNaN(lower) || double.IsNaN(upper)
                ? throw new NotApplicableException(
                    "the variance estimate is not a number, or has no degrees of freedom."
                )
                : result with
                {
                    Lower = lower,
                    Upper = upper,
                };
        }
        catch (NotApplicableException refusal)
        {
            return result.Lacking(Shortfall.NoInterval, refusal);
        }
    }
}
