namespace Sampling;

/// <summary>
/// A sampler that decides each unit independently of the others, so that sums over pairs of units can be skipped.
/// </summary>
public interface IIndependentInclusions : IJointProbabilities;
