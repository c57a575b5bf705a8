namespace Sampling;

/// <summary>
/// A sampler that treats all units alike, and so all pairs, as simple random sampling does. Sums over pairs of units
/// then take one pass.
/// </summary>
public interface IExchangeableInclusions : IJointProbabilities;
