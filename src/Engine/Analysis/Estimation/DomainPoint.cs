namespace Sampling.Engine.Analysis.Estimation;

/// <summary>An estimate before its error: a value, and the influences whose total varies as it does.</summary>
/// <param name="rows">The rows that it rests on.</param>
/// <param name="estimate">The value and the influences.</param>
internal abstract class DomainPoint(SampledDomain rows, StatisticEstimate estimate)
{
    public SampledDomain Rows => rows;

    public double Value => estimate.Value;

    public ImmutableArray<double> Influence => estimate.Influence;

    public double Divisor => estimate.Divisor;

    /// <summary>The value on the scale of the influences.</summary>
    public double Total => Value * Divisor;

    public Measure Measure { get; init; }

    /// <summary>For a quantile: the way back from the share that this point then is.</summary>
    public Inversion? Inversion { get; init; }

    public virtual bool IsTotal => false;

    /// <summary>Whether it is a mean that divides by the frame's size.</summary>
    public virtual bool IsTotalOverN => false;

    /// <summary>The value under other weights for the rows in use, or NaN if they give none. Thread-safe.</summary>
    public abstract double ValueUnder(ImmutableArray<double> weights);

    /// <summary>The value in a replicate of the sample.</summary>
    /// <exception cref="NotApplicableException">It gives none.</exception>
    public abstract double ValueIn(WeightedSample replicate);

    public double TotalIn(WeightedSample replicate) => ValueIn(replicate) * Divisor;
}
