namespace Sampling;

/// <summary>
/// A sampler made of strata or stages, to whose rows a one-stage variance formula must not be applied as they stand.
/// </summary>
public interface IComposedVariance
{
    /// <summary>
    /// Applies a one-stage variance estimator to the first-stage units of each stratum, and adds the later stages.
    /// </summary>
    IPreparedVariance Compose(IVarianceEstimator firstStage, EstimationContext context);
}

/// <summary>
/// A prepared variance estimator that says what it leaves out when each unit's value is itself estimated by a later
/// stage.
/// </summary>
/// <remarks>
/// Without it, that share is the unit's inclusion probability, as for any unbiased estimator without replacement.
/// </remarks>
public interface IStageVariance
{
    /// <summary>The share, from 0 to 1, of the unit's later-stage variance that must be added.</summary>
    double LaterStageShare(int unit);
}
