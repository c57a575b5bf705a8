using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Analysis.Comparison.Trials;

/// <summary>Sets one sample's estimate beside the truth. Thread-safe.</summary>
/// <remarks>A mean is judged as N times itself, which is the scale of the closed forms.</remarks>
internal sealed class SampleJudge
{
    private readonly Population _population;
    private readonly Estimand _estimand;
    private readonly EstimationPlan _totals;
    private readonly IReadOnlyList<ImmutableArray<double>> _others;
    private readonly bool _isIndicator;
    private readonly double _scale;

    /// <param name="population">The truth.</param>
    /// <param name="estimand">What is estimated.</param>
    /// <param name="totals">How a total is estimated.</param>
    public SampleJudge(Population population, Estimand estimand, EstimationPlan totals)
    {
        _population = population;
        _estimand = estimand;
        _totals = totals;
        _others = [.. estimand.Statistic.Columns.Select(population.Frame.Numbers)];
        _isIndicator = population.IsKnown && estimand.Rules.IsIndicator(population.Means.AsSpan());
        var isMean = estimand.Multiple is { IsPerUnit: true };
        _scale = isMean ? population.Frame.Count : 1;
        Plan = PlanFor(_isIndicator);

        // A proportion is a share of the estimated size.
        var isRatio = isMean && _isIndicator && !totals.IsPredictive && !totals.WeightsSumToN;
        FollowsTotal = estimand is { Multiple: not null, Domain: null } && !isRatio;
        KnownTruth = population.IsKnown ? Truth(population.Means.AsSpan(), population.Total) : double.NaN;
    }

    /// <summary>The plan that suits what is estimated.</summary>
    public EstimationPlan Plan { get; }

    /// <summary>Whether the error is that of the plan's estimate of the frame's total, so that closed forms apply.</summary>
    public bool FollowsTotal { get; }

    /// <summary>The true value for a known variable.</summary>
    public double KnownTruth { get; }

    /// <summary>The true value in a population with these values and this total.</summary>
    public double Truth(ReadOnlySpan<double> values, double total)
    {
        if (FollowsTotal)
        {
            return total;
        }

        ImmutableArray<double> Inside(ImmutableArray<double> column) =>
            _estimand.Domain is { } units ? [.. units.Select(unit => column[unit])] : column;

        var inside = Inside([.. values]);
        var census = new WeightedValues(inside, [.. inside.Select(_ => 1.0)]) { Others = [.. _others.Select(Inside)] };
        return _scale * _estimand.Statistic.Of(census);
    }

    /// <summary>The error of the sample's estimate.</summary>
    /// <exception cref="NotApplicableException">The sample gives no estimate.</exception>
    public double Error(Sample sample, ReadOnlySpan<double> values, double truth)
    {
        if (FollowsTotal)
        {
            return BeyondRounding(Plan.Estimator.Estimate(sample, values).Total, truth);
        }

        var variable = Observed(sample, values);
        var estimate = Inference.Value(
            _estimand.Statistic,
            new(PlanFor(variable.IsIndicator), sample),
            variable,
            DomainOf(sample)
        );
        return BeyondRounding(_scale * estimate, truth);
    }

    /// <summary>The error of the sample's estimate, with its interval added to the tally.</summary>
    /// <exception cref="NotApplicableException">The sample gives no estimate.</exception>
    public double ErrorWithInterval(
        Sample sample,
        ReadOnlySpan<double> values,
        double truth,
        ConfidenceLevel level,
        Tally tally,
        double weight
    )
    {
        var variable = Observed(sample, values);
        var inference = new Inference(_estimand.Interval, level) { WantsDesignEffect = false };
        var estimate = inference.Estimate(
            _estimand.Statistic,
            new(PlanFor(variable.IsIndicator), sample),
            variable,
            DomainOf(sample)
        );
        if (estimate.Shortfall is Shortfall.NoUnits or Shortfall.NoEstimate)
        {
            throw new NotApplicableException(estimate.Reason!);
        }

        var holds =
            BeyondRounding(estimate.Lower * _scale, truth) <= 0 && BeyondRounding(estimate.Upper * _scale, truth) >= 0;
        tally.Covered += Average.Of(holds ? 1 : 0, weight);
        tally.Cautioned += Average.Of(estimate.HasCaution ? 1 : 0, weight);
        tally.SilentMiss += Average.Of(holds || estimate.HasCaution ? 0 : 1, weight);
        if (double.IsFinite(estimate.StandardError))
        {
            tally.Variance += Average.Of(Math.Pow(estimate.StandardError * _scale, 2), weight);
        }

        if (estimate.Shortfall == Shortfall.None)
        {
            tally.Width += Average.Of((estimate.Upper - estimate.Lower) * _scale, weight);
        }
        else
        {
            tally.NoInterval += new Failures(weight, estimate.Reason);
        }

        return BeyondRounding(estimate.Value * _scale, truth);
    }

    private EstimationPlan PlanFor(bool isIndicator) =>
        _totals.For(_estimand.Statistic, isIndicator, _estimand.Domain is null);

    private Domain DomainOf(Sample sample) =>
        _estimand.Domain is { } units ? Domain.Of("the domain", units, sample) : Domain.Whole;

    private double BeyondRounding(double estimate, double truth)
    {
        var rounding = FollowsTotal ? _population.Rounding : 1e-13 * Math.Abs(truth);
        return Math.Abs(estimate - truth) <= rounding ? 0 : estimate - truth;
    }

    // As in a real study, it is the sample that shows a column to be of 0 and 1.
    private Variable Observed(Sample sample, ReadOnlySpan<double> values) =>
        new(_population.Variable ?? "", null, [.. values])
        {
            IsIndicator = _isIndicator || _estimand.Rules.IsIndicator(values),
            Others = _others.Count == 0 ? [] : [.. _others.Select(column => sample.Take(column).Freeze())],
        };
}
