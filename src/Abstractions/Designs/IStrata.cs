namespace Sampling;

/// <summary>A sampler whose first stage draws independently in each of several strata.</summary>
public interface IStrata
{
    /// <summary>The label of a unit's stratum.</summary>
    string StratumOf(int unit);
}

/// <summary>A sampler that chose its own strata or their sizes, and can show what it chose.</summary>
public interface IBuiltStrata
{
    /// <summary>A row for each stratum, for <c>strata.csv</c>.</summary>
    OutputTable Strata { get; }

    /// <summary>A row for each total that the strata were built for, for <c>strata-precision.csv</c>.</summary>
    OutputTable Precision { get; }
}
