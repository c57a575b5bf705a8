namespace Sampling;

/// <summary>A sampler whose first stage draws independently in each of several strata.</summary>
public interface IStrata
{
    /// <summary>The label of a unit's stratum.</summary>
    string StratumOf(int unit);
}
