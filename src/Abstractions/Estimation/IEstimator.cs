namespace Sampling;

/// <summary>A way to estimate a population total from a sample. The mean is the total over N.</summary>
[ComponentKind("estimator")]
public interface IEstimator
{
    /// <summary>Does the work that all samples of one design share.</summary>
    /// <exception cref="NotApplicableException">The estimator does not suit this design.</exception>
    IPreparedEstimator Prepare(EstimationContext context);
}

/// <summary>An estimator made ready for one frame and sampler. Immutable and thread-safe.</summary>
/// <remarks>
/// It may offer <see cref="ILinearEstimator"/>, <see cref="IFixedWeights"/> and <see cref="IDomainEstimator"/>.
/// </remarks>
public interface IPreparedEstimator : ICapable
{
    /// <summary>Whether it claims to be unbiased over the samples of this design, for any variable.</summary>
    bool IsDesignUnbiased => false;

    /// <summary>The variance estimator that it calls for, as an id or YAML. Null takes the design's.</summary>
    string? Variance => null;

    /// <summary>Estimates the total.</summary>
    /// <param name="sample">The sample.</param>
    /// <param name="values">The observed value of each row.</param>
    /// <exception cref="NotApplicableException">This sample gives no estimate.</exception>
    PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values);
}

/// <summary>An estimate of a total, with what a variance estimator needs of it.</summary>
/// <param name="Total">The estimate.</param>
/// <param name="Contributions">
/// For each row, its weighted term in the linearised estimate, whose sum varies as the estimate does: y/π for
/// Horvitz–Thompson, the weighted residual for a ratio. Empty if the estimator has no design-based variance.
/// </param>
public sealed record PointEstimate(double Total, ImmutableArray<double> Contributions)
{
    /// <summary>The mean squared error of prediction under the model, where the estimator knows it.</summary>
    public double? ModelMse { get; init; }

    /// <summary>
    /// The observed value of each row, not zeroed outside a domain. A task sets it for a model-based variance
    /// estimator.
    /// </summary>
    public ImmutableArray<double> Values { get; init; } = [];

    /// <summary>
    /// The ascending units whose total this is, or null for the whole frame. A task sets it for a model-based variance
    /// estimator.
    /// </summary>
    public ImmutableArray<int>? Domain { get; init; }

    /// <summary>The ascending rows that lie in the domain, or null for all. A stratum without such a row, or any contribution, has no bearing on the estimate.</summary>
    public ImmutableArray<int>? RowsInDomain { get; init; }

    /// <summary>
    /// Estimates again with each row's design weight multiplied by a factor, for a replicate variance. Null where there
    /// are no design weights.
    /// </summary>
    /// <remarks>
    /// Every adjustment, the estimator and the statistic are repeated. Factors of 1 give <see cref="Total"/>, and a
    /// factor of 0 drops a row. Within a stratum or a stage the rows are those of the part, and all others keep their
    /// weights.
    /// </remarks>
    public Func<ImmutableArray<double>, double>? Repeat { get; init; }
}

/// <summary>An estimator that is a weighted sum of the values, with weights that do not depend on them.</summary>
public interface ILinearEstimator
{
    /// <summary>Writes the weight of each row in the estimate of the total.</summary>
    void Weights(Sample sample, Span<double> weights);
}

/// <summary>
/// A linear estimator in which a row's weight depends on its unit alone, so that joint probabilities give its exact
/// error.
/// </summary>
public interface IFixedWeights
{
    /// <summary>For each unit of the frame, the weight of each of its rows.</summary>
    ImmutableArray<double> UnitWeights { get; }
}

/// <summary>An estimator that predicts the total of a part of the frame from the whole sample.</summary>
/// <remarks>Without it, a domain's total is estimated from values set to zero outside the domain.</remarks>
public interface IDomainEstimator
{
    /// <summary>Estimates the total over <paramref name="domain"/>, an ascending list of units.</summary>
    PointEstimate Estimate(Sample sample, ReadOnlySpan<double> values, ImmutableArray<int> domain);
}
