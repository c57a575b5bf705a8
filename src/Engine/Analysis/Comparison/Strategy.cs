using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Comparison;

/// <summary>A design with the estimator that goes with it.</summary>
/// <param name="Name">Its name in the results.</param>
/// <param name="Design">The design.</param>
/// <param name="Estimator">The estimator, or null for the one that suits the design.</param>
/// <param name="Variance">
/// The variance estimator behind the intervals, or null for the one that suits the design and estimator.
/// </param>
/// <param name="Model">The model that the design and estimator assume, or null for that of the population.</param>
internal sealed record Strategy(
    string Name,
    Configured<IDesign> Design,
    Configured<IEstimator>? Estimator = null,
    Configured<IVarianceEstimator>? Variance = null,
    Superpopulation? Model = null
);
