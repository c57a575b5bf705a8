namespace Sampling;

/// <summary>
/// A prepared variance estimator that can list its replicates. Each is then weighted once for all the estimates of a
/// run, and can be exported.
/// </summary>
public interface IReplicates
{
    /// <summary>The replicates of one sample.</summary>
    /// <exception cref="NotApplicableException">The sample has none.</exception>
    ReplicateFactors Of(Sample sample);
}

/// <summary>
/// Copies of one sample with changed design weights. The variance is Σ coefficient · (a copy's estimate − centre)².
/// Immutable and thread-safe.
/// </summary>
public abstract class ReplicateFactors
{
    /// <summary>The number of replicates.</summary>
    public abstract int Count { get; }

    /// <summary>Those of the variance estimate.</summary>
    public abstract double DegreesOfFreedom { get; }

    /// <summary>Whether the centre is the mean of the replicates' estimates, rather than the sample's own.</summary>
    public virtual bool CentresOnMean => false;

    /// <summary>The coefficient of one replicate's squared departure.</summary>
    public abstract double Coefficient(int replicate);

    /// <summary>Writes what each row's design weight is multiplied by in one replicate.</summary>
    public abstract void Write(int replicate, Span<double> factors);
}
