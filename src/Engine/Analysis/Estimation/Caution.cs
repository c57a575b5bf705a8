namespace Sampling.Engine.Analysis.Estimation;

/// <summary>A reason why an estimate should not be taken at face value. The gravest come first.</summary>
internal enum CautionKind
{
    /// <summary>Units that no sample could hold; the figure is their number.</summary>
    NeverDrawn,

    /// <summary>Units of probability 1 that have no value; the figure is their number, and the subject the first.</summary>
    MissingCertaintyUnit,

    /// <summary>The figure is the weighted mean.</summary>
    FarFromWeightedMean,

    /// <summary>The figure is their number.</summary>
    NegativeWeights,

    /// <summary>A model predicts far outside the sample's range of the subject.</summary>
    Extrapolation,

    /// <summary>The sample lacks the frame's extreme units in the subject, or without one, in the weights.</summary>
    ExtremesMissed,

    /// <summary>The figure is the number of primary units.</summary>
    FewUnits,

    /// <summary>The figure is the number of primary units on the rarer side of a proportion.</summary>
    FewCases,
    Skewed,
}

/// <summary>One caution, with what its wording needs.</summary>
internal sealed record Caution(CautionKind Kind, double Figure = double.NaN, string? Subject = null);
