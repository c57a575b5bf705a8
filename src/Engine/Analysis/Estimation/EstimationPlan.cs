using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>
/// An estimator and a variance estimator made ready for a sampler, with the defaults that suit it. Thread-safe.
/// </summary>
/// <remarks>
/// <c>estimate</c> and <c>compare</c> both go through this, so a comparison covers the intervals that would really be
/// printed.
/// </remarks>
internal sealed class EstimationPlan
{
    private readonly Lazy<Configured<IVarianceEstimator>> _varianceComponent;
    private readonly Lazy<IPreparedVariance> _variance;

    public EstimationPlan(
        ComponentFactory components,
        EstimationContext context,
        Configured<IEstimator>? estimator,
        Configured<IVarianceEstimator>? variance
    )
    {
        EstimatorComponent = estimator ?? components.Configure<IEstimator>(context.Sampler.DefaultEstimator());
        Estimator = EstimatorComponent.Use(component => component.Prepare(context));
        _varianceComponent = new(() =>
            variance
            ?? components.Configure<IVarianceEstimator>(Estimator.Variance ?? context.Sampler.DefaultVariance())
        );
        _variance = new(() =>
            VarianceComponent.Use(component => component.Prepare(context with { Estimator = Estimator }))
        );
    }

    public Configured<IEstimator> EstimatorComponent { get; }

    public IPreparedEstimator Estimator { get; }

    public Configured<IVarianceEstimator> VarianceComponent => _varianceComponent.Value;

    /// <summary>Prepared on first use, since an estimator may apply where its variance estimator does not.</summary>
    /// <exception cref="NotApplicableException">The variance estimator does not suit the design.</exception>
    public IPreparedVariance Variance => _variance.Value;
}
