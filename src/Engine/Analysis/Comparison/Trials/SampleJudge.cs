using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Analysis.Comparison.Trials;

/// <summary>Sets one sample's estimate beside the truth. Thread-safe.</summary>
/// <remarks>A multiple of the total is judged on the scale of the total, as the closed forms are.</remarks>
internal sealed class SampleJudge
{
    private readonly Population _population;
    private readonly Estimand _estimand;
    private readonly EstimationPlan _plan;
    private readonly Inference? _inference;
    private readonly IReadOnlyList<ImmutableArray<double>> _others;
    private readonly bool _isMultipleOfTotal;
    private readonly double _scale;

    /// <param name="population">The truth.</param>
    /// <param name="estimand">What is estimated.</param>
    /// <param name="plan">How it is estimated.</param>
    /// <param name="level">The level of the intervals, or null if none is wanted.</param>
    public SampleJudge(Population population, Estimand estimand, EstimationPlan plan, double? level)
    {
        _population = population;
        _estimand = estimand;
        _plan = plan;
        _inference = level is null
            ? null
            : new(estimand.Interval, new StudentLevel(level.Value)) { WantsDesignEffect = false };
        _others = [.. estimand.Statistic.Columns.Select(population.Frame.Numbers)];
        _isMultipleOfTotal = estimand.Multiple is not null;
        _scale = estimand.Multiple is { IsPerUnit: true } ? population.Frame.Count : 1;
        KnownTruth = population.IsKnown ? Truth(population.Means.AsSpan(), population.Total) : double.NaN;
    }

    /// <summary>The true value for a known variable.</summary>
    public double KnownTruth { get; }

    /// <summary>The true value in a population with these values and this total.</summary>
    public double Truth(ReadOnlySpan<double> values, double total) =>
        _isMultipleOfTotal
            ? total
            : _estimand.Statistic.Of(new([.. values], [.. Enumerable.Repeat(1.0, values.Length)]) { Others = _others });

    /// <summary>The error of the sample's estimate.</summary>
    /// <exception cref="NotApplicableException">The sample gives no estimate.</exception>
    public double Error(Sample sample, ReadOnlySpan<double> values, double truth)
    {
        if (_isMultipleOfTotal)
        {
            return BeyondRounding(_plan.Estimator.Estimate(sample, values).Total, truth);
        }

        var estimate = Inference.Value(_estimand.Statistic, new(_plan, sample), Observed(sample, values), Domain.Whole);
        return BeyondRounding(estimate, truth);
    }

    /// <summary>The error of the sample's estimate, with its interval added to the tally.</summary>
    /// <exception cref="NotApplicableException">The sample gives no estimate.</exception>
    public double ErrorWithInterval(
        Sample sample,
        ReadOnlySpan<double> values,
        double truth,
        Tally tally,
        double weight
    )
    {
        var estimate = _inference!.Estimate(
            _estimand.Statistic,
            new(_plan, sample),
            Observed(sample, values),
            Domain.Whole
        );
        var holds =
            BeyondRounding(estimate.Lower * _scale, truth) <= 0 && BeyondRounding(estimate.Upper * _scale, truth) >= 0;
        tally.Covered += Average.Of(holds ? 1 : 0, weight);
        if (estimate.Shortfall != Shortfall.None)
        {
            tally.NoInterval += new Failures(weight, estimate.Refusal ?? "the variance estimate is negative.");
        }

        return BeyondRounding(estimate.Value * _scale, truth);
    }

    private double BeyondRounding(double estimate, double truth)
    {
        var rounding = _isMultipleOfTotal ? _population.Rounding : 1e-13 * Math.Abs(truth);
        return Math.Abs(estimate - truth) <= rounding ? 0 : estimate - truth;
    }

    private Variable Observed(Sample sample, ReadOnlySpan<double> values) =>
        new(_population.Variable ?? "", null, [.. values])
        {
            Others = _others.Count == 0 ? [] : [.. _others.Select(column => sample.Take(column).Freeze())],
        };
}
