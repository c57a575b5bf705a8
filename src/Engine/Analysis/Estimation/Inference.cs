namespace Sampling.Engine.Analysis.Estimation;

/// <summary>Takes a statistic from a weighted sample to an estimate, its standard error, its interval and its cautions. Thread-safe.</summary>
/// <remarks><c>estimate</c>, <c>compare</c> and the typed API all go through this.</remarks>
/// <param name="Interval">The kind of interval.</param>
/// <param name="Level">Its level.</param>
internal sealed record Inference(IInterval Interval, ConfidenceLevel Level)
{
    // A standard error this small beside its estimate is the rounding of a zero.
    private const double Rounding = 1e-12;

    /// <summary>Whether to work out design effects, which a simulation does without.</summary>
    public bool WantsDesignEffect { get; init; } = true;

    /// <summary>The estimate alone.</summary>
    /// <exception cref="NotApplicableException">The sample gives none.</exception>
    public static double Value(IStatistic statistic, WeightedSample sample, Variable variable, Domain domain)
    {
        var rows = new SampledDomain(sample, variable, domain) { SkipsInfluence = true };
        return rows.Values.IsEmpty && statistic.As<IMultipleOfTotal>() is null
            ? throw new NotApplicableException("the sample, or a replicate of it, has no unit of the domain.")
            : statistic.Estimate(rows).Value;
    }

    /// <exception cref="NotApplicableException">The sample gives no estimate for the whole frame.</exception>
    public DomainEstimate Estimate(IStatistic statistic, WeightedSample sample, Variable variable, Domain domain)
    {
        var rows = new SampledDomain(sample, variable, domain);
        var multiple = statistic.As<IMultipleOfTotal>();
        var result = new DomainEstimate(rows.Values.Length, MeasureOf(multiple, variable));
        if (result.Count == 0 && !domain.IsWhole && !(rows.NeedsNoRows && multiple is not null))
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

        double Repeat(ImmutableArray<double> factors) =>
            Value(statistic, sample.Replicate(factors), variable, domain) * estimate.Divisor;
        var point = rows.Point(estimate.Influence) with
        {
            Total = estimate.Value * estimate.Divisor,
            Repeat = sample.Plan.IsPredictive ? null : Repeat,
            RowsInDomain = sample.Plan.Rules.Domains == DomainRule.Own ? domain.Rows?.Freeze() : null,
        };
        (result, var terms) = WithError(result with { Value = estimate.Value }, rows, estimate, point);

        var isTotal = multiple is { IsPerUnit: false };
        var isTotalOverN = multiple is { IsPerUnit: true } && domain.IsWhole && estimate.Influence == rows.Values;
        var shape = terms?.Shape(isRelativeToSize: !isTotal && !isTotalOverN);
        if (result.Shortfall == Shortfall.None)
        {
            result = WithInterval(result, rows, shape, isTotal);
        }

        var cautions = new CautionRules(rows, result).Find(isTotalOverN, terms, shape);
        return cautions.Count == 0 ? result : result with { Cautions = cautions };
    }

    private static Measure MeasureOf(IMultipleOfTotal? multiple, Variable variable)
    {
        if (!variable.IsIndicator || multiple is null)
        {
            return Measure.Amount;
        }

        return multiple.IsPerUnit ? Measure.Proportion : Measure.Count;
    }

    private (DomainEstimate Result, PrimaryTerms? Terms) WithError(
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
            return (result.Lacking(Shortfall.NoVariance, refusal), null);
        }

        var (variance, freedom) = error.Variance;
        var rules = rows.Sample.Plan.Rules;
        if (rules.ZeroWidth == CheckRule.Refuse && Math.Sqrt(Math.Abs(variance)) <= Rounding * Math.Abs(point.Total))
        {
            variance = 0;
        }

        var isDesignBased = !error.Contributions.IsDefaultOrEmpty && rows.Sample.Plan.Counts is not null;
        var terms = isDesignBased ? new PrimaryTerms(rows, error.Contributions) : null;
        if (terms is not null && !rows.Domain.IsWhole && rules.Domains == DomainRule.Own)
        {
            freedom =
                rows.IsCensus() && variance == 0 ? double.PositiveInfinity : Math.Min(freedom, terms.DomainFreedom());
        }

        result = result with
        {
            StandardError = Math.Sqrt(variance) / Math.Abs(estimate.Divisor),
            DegreesOfFreedom = freedom,
            DesignEffect = WantsDesignEffect
                ? DesignEffect.Of(variance, rows.Sample, rows.Padded(estimate.Influence))
                : double.NaN,
        };
        return variance < 0 ? (result.Lacking(Shortfall.NegativeVariance), null) : (result, terms);
    }

    private DomainEstimate WithInterval(DomainEstimate result, SampledDomain rows, ErrorShape? shape, bool isTotal)
    {
        var refusesZeroWidth = rows.Sample.Plan.Rules.ZeroWidth == CheckRule.Refuse;
        if (refusesZeroWidth && result.StandardError == 0 && rows.IsCensus())
        {
            return result with { Lower = result.Value, Upper = result.Value };
        }

        var isLoneValue =
            result is { Count: 1, StandardError: 0, DegreesOfFreedom: < double.PositiveInfinity } && !isTotal;
        if (isLoneValue || result.DegreesOfFreedom == 0)
        {
            var isBlank = refusesZeroWidth && result.StandardError == 0;
            var shown = isBlank ? result with { StandardError = double.NaN, DesignEffect = double.NaN } : result;
            return shown.Lacking(Shortfall.NoFreedom);
        }

        try
        {
            var context = new IntervalContext(result.Value, result.StandardError, result.DegreesOfFreedom, Level)
            {
                Measure = result.Measure,
                Shape = shape,
                MostUnits = rows.Sample.Plan.Context.Frame.SizeOf(rows.Domain.Units),
            };
            var (lower, upper) = Interval.Around(context);
            if (double.IsNaN(lower) || double.IsNaN(upper))
            {
                throw new NotApplicableException(
                    "the variance estimate is not a number, or has no degrees of freedom."
                );
            }

            return refusesZeroWidth && lower == upper
                ? result.Lacking(Shortfall.NoVariation)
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
