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

    /// <summary>The figure is the number of replicates that gave no estimate.</summary>
    DroppedReplicates,

    /// <summary>A quantile's interval ends at the least or the greatest value in the sample.</summary>
    QuantileAtEdge,

    /// <summary>A quantile's interval is one value, which many units share.</summary>
    TiedQuantile,

    /// <summary>The rule for values below a detection limit matters beside the standard error.</summary>
    DetectionLimit,

    /// <summary>The missing values, taken for non-response, go with some labels of the subject.</summary>
    MayNotApply,

    /// <summary>A total leaves out the units that have no value.</summary>
    OmittedFromTotal,
}

/// <summary>One caution, with what its wording needs.</summary>
internal sealed record Caution(CautionKind Kind, double Figure = double.NaN, string? Subject = null);
