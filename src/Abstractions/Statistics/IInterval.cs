namespace Sampling;

/// <summary>A way to put a confidence interval around an estimate. Immutable and thread-safe.</summary>
[ComponentKind("interval")]
public interface IInterval
{
    /// <summary>The interval.</summary>
    /// <exception cref="NotApplicableException">This estimate has none.</exception>
    ConfidenceInterval Around(IntervalContext estimate);
}

/// <summary>The bounds of an interval.</summary>
/// <param name="Lower">The lower bound.</param>
/// <param name="Upper">The upper bound.</param>
public readonly record struct ConfidenceInterval(double Lower, double Upper);

/// <summary>The kind of number that an estimate is.</summary>
public enum Measure
{
    /// <summary>Any number.</summary>
    Amount,

    /// <summary>A share of the units, from 0 to 1.</summary>
    Proportion,

    /// <summary>A number of units.</summary>
    Count,
}

/// <summary>An estimate that wants an interval.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="StandardError">Its standard error, which may be 0.</param>
/// <param name="DegreesOfFreedom">
/// Those of the standard error; positive infinity if it is known, as in a census.
/// </param>
/// <param name="Level">The confidence level.</param>
public sealed record IntervalContext(double Value, double StandardError, double DegreesOfFreedom, ConfidenceLevel Level)
{
    /// <summary>The kind of number that it is.</summary>
    public Measure Measure { get; init; }

    /// <summary>What the sample shows of the estimate's distribution. Null for a model-based estimate.</summary>
    public ErrorShape? Shape { get; init; }

    /// <summary>The most that a count can be.</summary>
    public double MostUnits { get; init; } = double.PositiveInfinity;

    /// <summary>Student's multiple of the standard error.</summary>
    public double HalfWidth => Level.Quantile(DegreesOfFreedom) * StandardError;
}

/// <summary>A confidence level, with its quantiles. Thread-safe.</summary>
public abstract class ConfidenceLevel
{
    /// <summary>The level, such as 0.95.</summary>
    public abstract double Value { get; }

    /// <summary>
    /// The two-sided quantile of Student's t: normal for infinite degrees of freedom, and NaN for none.
    /// </summary>
    public abstract double Quantile(double degreesOfFreedom);
}
