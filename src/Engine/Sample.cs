using System.Collections;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Tasks.Estimate;

namespace Sampling.Engine;

/// <summary>One sampled unit.</summary>
/// <param name="Unit">Your own object.</param>
/// <param name="Weight">The number of units that it stands for.</param>
public readonly record struct Sampled<T>(T Unit, double Weight);

/// <summary>An estimate. What the sample cannot give is NaN, and <see cref="Caution"/> then says why.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its standard error.</param>
/// <param name="Lower">The lower bound of its interval.</param>
/// <param name="Upper">The upper bound of its interval.</param>
public sealed record SurveyEstimate(double Value, double StandardError, double Lower, double Upper)
{
    /// <summary>The number of sampled units that it rests on.</summary>
    public int Count { get; init; }

    /// <summary>The degrees of freedom of the standard error.</summary>
    public double DegreesOfFreedom { get; init; }

    /// <summary>The variance over that of a simple random sample of as many units.</summary>
    public double DesignEffect { get; init; }

    /// <summary>Why it should not be taken at face value, or null.</summary>
    public string? Caution { get; init; }
}

/// <summary>
/// A sample of your own objects, in frame order, with the estimates that the command would give. Immutable.
/// </summary>
/// <remarks>A function that gives a measured value is called for sampled units alone.</remarks>
public sealed class Sample<T> : IReadOnlyList<Sampled<T>>
{
    private readonly ImmutableArray<T> _frame;
    private readonly TypedEstimator _estimator;

    internal Sample(ImmutableArray<T> frame, TypedEstimator estimator, IReadOnlyList<string> warnings)
    {
        _frame = frame;
        _estimator = estimator;
        Warnings = warnings;
    }

    /// <summary>What the design had to say of these units.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <inheritdoc/>
    public int Count => _estimator.Sample.Count;

    /// <inheritdoc/>
    public Sampled<T> this[int index] => new(_frame[_estimator.Sample.Units[index]], _estimator.Weight(index));

    /// <summary>The same sample, with intervals of another level than 0.95.</summary>
    public Sample<T> AtLevel(double level) =>
        level is > 0 and < 1
            ? new(_frame, _estimator with { Level = level }, Warnings)
            : throw new ArgumentOutOfRangeException(nameof(level), level, "A level lies between 0 and 1.");

    /// <summary>The population's total.</summary>
    /// <param name="value">A sampled unit's measured value.</param>
    /// <param name="within">Whether a sampled unit lies in the domain. By default all do.</param>
    public SurveyEstimate Total(Func<T, double> value, Func<T, bool>? within = null) =>
        Estimate(_estimator.Components.Create<IStatistic>(StandardIds.TotalStatistic), value, within);

    /// <summary>The population's mean.</summary>
    /// <inheritdoc cref="Total" path="/param"/>
    public SurveyEstimate Mean(Func<T, double> value, Func<T, bool>? within = null) =>
        Estimate(_estimator.Components.Create<IStatistic>(StandardIds.MeanStatistic), value, within);

    /// <summary>The share of the population's units for which something holds.</summary>
    public SurveyEstimate Proportion(Func<T, bool> holds, Func<T, bool>? within = null) =>
        Mean(unit => holds(unit) ? 1 : 0, within);

    /// <summary>
    /// Any statistic of one value: your own class, or an installed one from <see cref="ComponentRegistry.Factory"/>.
    /// </summary>
    public SurveyEstimate Estimate(IStatistic statistic, Func<T, double> value, Func<T, bool>? within = null)
    {
        int[] rows = [.. Enumerable.Range(0, Count).Where(row => within?.Invoke(this[row].Unit) ?? true)];
        var values = new double[Count];
        foreach (var row in rows)
        {
            values[row] = value(this[row].Unit);
            if (!double.IsFinite(values[row]))
            {
                throw new InputException($"the sampled unit {this[row].Unit} has no finite value. Measure it first.");
            }
        }

        var variable = new Variable("the value", null, values.Freeze());
        var result = _estimator.Estimate(
            statistic,
            variable,
            within is null ? Domain.Whole : new("the domain", rows, null)
        );
        return new(result.Value, result.StandardError, result.Lower, result.Upper)
        {
            Count = result.Count,
            DegreesOfFreedom = result.DegreesOfFreedom,
            DesignEffect = result.DesignEffect,
            Caution = result.HasCaution ? CautionText.Of(result) : null,
        };
    }

    /// <inheritdoc/>
    public IEnumerator<Sampled<T>> GetEnumerator() =>
        Enumerable.Range(0, Count).Select(row => this[row]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
