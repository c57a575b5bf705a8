namespace Sampling;

/// <summary>A way to estimate the variance of an estimated total from the sample itself.</summary>
[ComponentKind("variance-estimator")]
public interface IVarianceEstimator
{
    /// <summary>Does the work that all samples of one design share.</summary>
    /// <exception cref="NotApplicableException">The variance estimator does not suit this design.</exception>
    IPreparedVariance Prepare(EstimationContext context);
}

/// <summary>A variance estimator made ready for one frame and sampler. Immutable and thread-safe.</summary>
public interface IPreparedVariance
{
    /// <summary>Whether it claims to be unbiased under this design when the contributions are y/π.</summary>
    bool IsDesignUnbiased => false;

    /// <summary>Whether it rests on the model rather than on <see cref="PointEstimate.Contributions"/>.</summary>
    bool IsModelBased => false;

    /// <summary>Estimates the variance of the estimated total.</summary>
    /// <exception cref="NotApplicableException">
    /// This sample gives no estimate, as when it has one unit. Never return zero for that.
    /// </exception>
    VarianceEstimate Estimate(Sample sample, PointEstimate estimate);
}

/// <summary>An estimated variance.</summary>
/// <param name="Variance">The estimate. An unbiased estimator can give a negative one.</param>
/// <param name="DegreesOfFreedom">For the t interval; positive infinity for a normal one.</param>
public readonly record struct VarianceEstimate(double Variance, double DegreesOfFreedom);
