namespace Sampling;

/// <summary>A sampler with strata or clusters, which can say at what stage chance first acts on each unit.</summary>
/// <remarks>Without it, every unit is its own primary unit.</remarks>
public interface IPrimaryUnits
{
    /// <summary>The first group holding this unit that is drawn at random; the unit itself if there is none.</summary>
    PrimaryUnit PrimaryUnitOf(int unit);

    /// <summary>A label that tells the draws of one primary unit apart, under sampling with replacement.</summary>
    string DrawOf(Sample sample, int row);
}

/// <summary>A unit or cluster of the first stage that is left to chance.</summary>
/// <param name="Stratum">A number that the primary units of one stratum share. A certainty cluster is a stratum of the next stage.</param>
/// <param name="First">Its first unit in the frame, which names it.</param>
/// <param name="ExpectedCount">Its inclusion probability, or how often it is drawn on average.</param>
/// <param name="WithReplacement">Whether it can be drawn more than once.</param>
public readonly record struct PrimaryUnit(long Stratum, int First, double ExpectedCount, bool WithReplacement)
{
    /// <summary>Its number of units.</summary>
    public int Size { get; init; } = 1;

    /// <summary>Whether it is in every sample, and so adds nothing to the error.</summary>
    public bool IsCertain => !WithReplacement && ExpectedCount >= 1 - 1e-12;

    /// <summary>The finite population correction.</summary>
    public double Unsampled => WithReplacement ? 1 : 1 - ExpectedCount;
}
