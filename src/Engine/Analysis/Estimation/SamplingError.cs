namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The estimated variance of a total, through the design and every adjustment.</summary>
/// <param name="Variance">The variance, with its degrees of freedom.</param>
/// <param name="Terms">The primary units' terms; null under a model.</param>
internal sealed record SamplingError(VarianceEstimate Variance, PrimaryTerms? Terms)
{
    /// <param name="point">The estimate.</param>
    /// <param name="replicated">The variance that replicates gave it, which then stands for the design's formula.</param>
    /// <exception cref="NotApplicableException">The sample gives no variance.</exception>
    public static SamplingError Of(DomainPoint point, VarianceEstimate? replicated)
    {
        var error = point.Rows.Sample.Sparse?.Of(point.Rows, point.Influence) ?? FromAllRows(point, replicated is null);
        return replicated is { } added ? error.Plus(added) : error;
    }

    /// <summary>The share of a unit's variance due to response that the finite population correction takes out.</summary>
    public static double UncountedShare(EstimationPlan plan, int unit) =>
        (plan.Variance as IStageVariance)?.LaterStageShare(unit) ?? Math.Min(1, plan.Counts!.Value[unit]);

    private static SamplingError FromAllRows(DomainPoint point, bool appliesFormula)
    {
        var rows = point.Rows;
        var sample = rows.Sample;
        var total = rows.Point(point.Influence) with
        {
            Total = point.Total,
            Repeat = sample.Plan.IsPredictive ? null : factors => point.TotalIn(sample.Replicate(factors)),
            RowsInDomain = sample.Plan.Rules.Domains == DomainRule.Own ? rows.Domain.Rows?.Freeze() : null,
        };
        VarianceEstimate Formula(Sample of, PointEstimate estimate) =>
            appliesFormula ? sample.Plan.Variance.Estimate(of, estimate) : new(0, double.PositiveInfinity);

        if (sample.Plan.Variance.IsModelBased)
        {
            return new(Formula(sample.Used, total), null);
        }

        if (sample.Steps is not { } steps)
        {
            var variance = Formula(sample.Used, total);
            var isDesignBased =
                sample is { Rows: null, Plan.Counts: not null } && !total.Contributions.IsDefaultOrEmpty;
            return new(variance, isDesignBased ? PrimaryTerms.Of(rows, total.Contributions) : null);
        }

        var linearised = Linearise(steps, OfDrawnRows(sample, total.Contributions), isNeeded: appliesFormula);
        var sampling = Formula(sample.Drawn, total with { Contributions = linearised.Contributions, Values = [] });
        return new SamplingError(sampling, PrimaryTerms.Of(rows, linearised.Contributions)).Plus(
            new(ResponseVariance(sample, linearised.ResponseVariances), linearised.DegreesOfFreedom)
        );
    }

    // Replicates serve where a step cannot be linearised. The terms then only shape the interval.
    private static StepContributions Linearise(
        WeightingSteps steps,
        ImmutableArray<double> contributions,
        bool isNeeded
    )
    {
        try
        {
            return steps.Linearise(contributions);
        }
        catch (NotApplicableException) when (!isNeeded)
        {
            return new(contributions);
        }
    }

    private static ImmutableArray<double> OfDrawnRows(WeightedSample sample, ImmutableArray<double> contributions) =>
        contributions.IsDefault || contributions.Length != sample.Used.Count
            ? throw new NotApplicableException(
                "this estimator has no design-based variance. Use the variance estimator 'model'."
            )
            : sample.OverDrawnRows(contributions);

    private static double ResponseVariance(WeightedSample sample, ImmutableArray<double> variances)
    {
        var sum = 0.0;
        for (var row = 0; row < variances.Length; row++)
        {
            if (variances[row] != 0)
            {
                sum += UncountedShare(sample.Plan, sample.Drawn.Units[row]) * variances[row];
            }
        }

        return sum;
    }

    private SamplingError Plus(VarianceEstimate added) =>
        this with
        {
            Variance = new(
                Variance.Variance + added.Variance,
                Math.Min(Variance.DegreesOfFreedom, added.DegreesOfFreedom)
            ),
        };
}
