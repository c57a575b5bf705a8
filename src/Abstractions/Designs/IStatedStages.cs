namespace Sampling;

/// <summary>
/// A sampler that stands for one sample which is already drawn, and knows only that sample's strata and clusters.
/// </summary>
public interface IStatedStages
{
    /// <summary>The sample, which holds no unit twice.</summary>
    Sample Sample { get; }

    /// <summary>The stages, from the first. Each stratum of a later stage lies within one unit of the stage before.</summary>
    IReadOnlyList<StatedStage> Stages { get; }
}

/// <summary>One stage of selection. Its units are numbered from 0, in the order of their first rows.</summary>
/// <param name="UnitOfRow">The unit that holds each row of the sample.</param>
/// <param name="Strata">The stratum of each unit.</param>
/// <param name="Probabilities">
/// Each unit's chance at this stage, or 0 where it is taken as drawn with replacement.
/// </param>
public sealed record StatedStage(ImmutableArray<int> UnitOfRow, Labelling Strata, ImmutableArray<double> Probabilities)
{
    /// <summary>Whether each unit was decided on its own, so that their number was left to chance.</summary>
    public bool IsSizeRandom { get; init; }

    /// <summary>The number of units.</summary>
    public int Count => Probabilities.Length;

    /// <summary>Whether a unit was sure to be drawn at this stage.</summary>
    public bool IsCertain(int unit) => Probabilities[unit] >= 1 - 1e-12;
}
