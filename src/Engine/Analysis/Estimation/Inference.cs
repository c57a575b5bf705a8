namespace Sampling.Engine.Analysis.Estimation;

/// <summary>An estimate as far as it has come without its error.</summary>
/// <param name="Result">What is known of it.</param>
/// <param name="Point">What its error is to come from; null if it lacks that.</param>
internal readonly record struct Started(DomainEstimate Result, DomainPoint? Point);

/// <summary>Takes a statistic from a weighted sample to an estimate, its standard error, its interval and its cautions. Thread-safe.</summary>
/// <remarks><c>estimate</c>, <c>compare</c> and the typed API all go through this.</remarks>
/// <param name="Interval">The kind of interval.</param>
/// <param name="Level">Its level.</param>
internal sealed record Inference(IInterval Interval, ConfidenceLevel Level)
{
    // A standard error this small beside its estimate is the rounding of a zero.
    private const double Rounding = 1e-12;

    // Likewise where each replicate is calibrated anew, to about eleven digits.
    private const double ReweightedRounding = 1e-10;

    // Estimates wait for their replicates until they hold this many rows between them.
    private const int MostWaitingRows = 20_000_000;

    /// <summary>The threads that replicates may use, and the signal to stop. Null for the caller's thread alone.</summary>
    public ParallelOptions? Parallel { get; init; }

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
    public static Started Start(IStatistic statistic, WeightedSample sample, Variable variable, Domain domain)
    {
        var rows = new SampledDomain(sample, variable, domain);
        var result = new DomainEstimate(rows.Values.Length, StatisticPoint.MeasureOf(statistic, variable));
        if (result.Count == 0 && !domain.IsWhole && !(rows.NeedsNoRows && statistic.As<IMultipleOfTotal>() is not null))
        {
            return new(result.Lacking(Shortfall.NoUnits), null);
        }

        try
        {
            var point = StatisticPoint.Of(statistic, rows);
            return new(result with { Value = point.Value, Measure = point.Measure }, point);
        }
        catch (NotApplicableException refusal) when (!domain.IsWhole)
        {
            return new(result.Lacking(Shortfall.NoEstimate, refusal), null);
        }
    }

    /// <summary>The difference of two estimates, each with its finished result. It inherits their cautions.</summary>
    public static Started StartDifference(Started first, Started second)
    {
        var (one, other) = (first.Result, second.Result);
        var result = new DomainEstimate(one.Count + other.Count, Measure.Amount)
        {
            Value = one.Value - other.Value,
            Cautions = [.. one.Cautions.Concat(other.Cautions).DistinctBy(caution => caution.Kind)],
        };
        if (
            Array.Find([one, other], side => side.Shortfall is not (Shortfall.None or Shortfall.NoVariation)) is
            { } lacking
        )
        {
            return new(result with { Shortfall = lacking.Shortfall, Refusal = lacking.Refusal }, null);
        }

        return new(
            result,
            DifferencePoint.Of(result.Value, new(first.Point!, one.Slope), new(second.Point!, -other.Slope))
        );
    }

    /// <exception cref="NotApplicableException">The sample gives no estimate for the whole frame.</exception>
    public DomainEstimate Estimate(IStatistic statistic, WeightedSample sample, Variable variable, Domain domain)
    {
        var started = Start(statistic, sample, variable, domain);
        return sample.UsesReplicates ? Finish(sample, [started]).Single() : Finish(started, null);
    }

    /// <summary>Finishes estimates from one sample, in order. Each replicate is weighted once for many of them.</summary>
    public IEnumerable<DomainEstimate> Finish(WeightedSample sample, IEnumerable<Started> estimates)
    {
        List<Started> waiting = [];
        var rows = 0L;
        foreach (var started in estimates)
        {
            Parallel?.CancellationToken.ThrowIfCancellationRequested();
            if (!sample.UsesReplicates)
            {
                yield return Finish(started, null);
                continue;
            }

            waiting.Add(started);
            rows += started.Result.Count;
            if (rows > MostWaitingRows)
            {
                foreach (var result in FinishByReplicates(sample, waiting))
                {
                    yield return result;
                }

                (waiting, rows) = ([], 0);
            }
        }

        foreach (var result in FinishByReplicates(sample, waiting))
        {
            yield return result;
        }
    }

    private static double MostUnits(SampledDomain rows) =>
        rows.Sample.Plan.HasFrame ? rows.Sample.Plan.Context.Frame.SizeOf(rows.Domain.Units) : double.PositiveInfinity;

    private List<DomainEstimate> FinishByReplicates(WeightedSample sample, List<Started> estimates)
    {
        List<DomainPoint> points = [.. estimates.Select(started => started.Point).OfType<DomainPoint>()];
        var variances = new Queue<ReplicatedVariance>(
            points.Count == 0 ? [] : Replication.Of(sample, points, Parallel)
        );
        return estimates.ConvertAll(started => Finish(started, started.Point is null ? null : variances.Dequeue()));
    }

    private DomainEstimate Finish(Started started, ReplicatedVariance? replicated)
    {
        if (started is not (var result, { } point))
        {
            return started.Result;
        }

        (result, var terms) = WithError(result, point, replicated);
        var shape = terms?.Shape(isRelativeToSize: !point.IsTotal && !point.IsTotalOverN);
        if (result.Shortfall == Shortfall.None)
        {
            result = WithInterval(result, point, shape);
        }

        if (new CautionRules(point.Rows, result).Find(point.IsTotalOverN, terms, shape) is [_, ..] cautions)
        {
            result = result with
            {
                Cautions = [.. result.Cautions.Concat(cautions).DistinctBy(caution => caution.Kind)],
            };
        }

        if (replicated?.Dropped > 0 && result.Shortfall == Shortfall.None)
        {
            result = result.With(new(CautionKind.DroppedReplicates, replicated.Dropped));
        }

        return point.Inversion is { } inversion ? Woodruff.Invert(result, inversion, Level) : result;
    }

    private (DomainEstimate Result, PrimaryTerms? Terms) WithError(
        DomainEstimate result,
        DomainPoint point,
        ReplicatedVariance? replicated
    )
    {
        if (replicated?.Refusal is not null)
        {
            return (result.Lacking(Shortfall.NoVariance, replicated.Refusal), null);
        }

        SamplingError error;
        try
        {
            error = SamplingError.Of(point, replicated?.Variance);
        }
        catch (NotApplicableException refusal)
        {
            return (result.Lacking(Shortfall.NoVariance, refusal), null);
        }

        var rows = point.Rows;
        var (variance, freedom) = error.Variance;
        var rules = rows.Sample.Plan.Rules;
        var rounding = replicated is not null && rows.Sample.Steps?.Steps.Count > 0 ? ReweightedRounding : Rounding;
        if (rules.ZeroWidth == CheckRule.Refuse && Math.Sqrt(Math.Abs(variance)) <= rounding * Math.Abs(point.Total))
        {
            variance = 0;
        }

        var terms = error.Terms;
        if (terms is not null && !rows.Domain.IsWhole && rules.Domains == DomainRule.Own)
        {
            freedom =
                variance == 0 && rows.IsCensus() ? double.PositiveInfinity : Math.Min(freedom, terms.DomainFreedom());
        }

        result = result with
        {
            StandardError = Math.Sqrt(variance) / Math.Abs(point.Divisor),
            DegreesOfFreedom = freedom,
            DesignEffect = WantsDesignEffect ? DesignEffect.Of(variance, rows, point.Influence) : double.NaN,
        };
        return variance < 0 ? (result.Lacking(Shortfall.NegativeVariance), null) : (result, terms);
    }

    private DomainEstimate WithInterval(DomainEstimate result, DomainPoint point, ErrorShape? shape)
    {
        var rows = point.Rows;
        var refusesZeroWidth = rows.Sample.Plan.Rules.ZeroWidth == CheckRule.Refuse;
        if (refusesZeroWidth && result.StandardError == 0 && rows.IsCensus())
        {
            return result with { Lower = result.Value, Upper = result.Value };
        }

        var isLoneValue =
            result is { Count: 1, StandardError: 0, DegreesOfFreedom: < double.PositiveInfinity } && !point.IsTotal;
        if (isLoneValue || result.DegreesOfFreedom == 0)
        {
            return result.Lacking(Shortfall.NoFreedom);
        }

        try
        {
            var context = new IntervalContext(result.Value, result.StandardError, result.DegreesOfFreedom, Level)
            {
                Measure = result.Measure,
                Shape = shape,
                MostUnits = MostUnits(rows),
            };
            var (lower, upper) = Interval.Around(
                point.Inversion is { } inversion ? Woodruff.OfShare(context, inversion) : context
            );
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
