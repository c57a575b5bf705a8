namespace Sampling;

/// <summary>The ids that apply where neither the config nor the design names a method.</summary>
public static class StandardIds
{
    /// <summary>
    /// The design that others are measured against, and that a starter config takes for a plain list.
    /// </summary>
    public const string SimpleDesign = "srs";

    /// <summary>The design that a starter config takes for a frame with coordinates.</summary>
    public const string SpreadDesign = "scps";

    /// <summary>The probability rule that follows a column of sizes.</summary>
    public const string SizeRule = "pps";

    /// <summary>The estimator of a design with inclusion probabilities.</summary>
    public const string DesignEstimator = "horvitz-thompson";

    /// <summary>The estimator of a design that draws with replacement.</summary>
    public const string ReplacementEstimator = "hansen-hurwitz";

    /// <summary>The estimator of a design without inclusion probabilities.</summary>
    public const string ModelEstimator = "blup";

    /// <summary>The variance estimator of a design that spreads its sample.</summary>
    public const string SpreadVariance = "local-mean";

    /// <summary>The variance estimator of a design of fixed size whose joint probabilities are all positive.</summary>
    public const string FixedSizeVariance = "sen-yates-grundy";

    /// <summary>The variance estimator of a design of random size whose joint probabilities are all positive.</summary>
    public const string RandomSizeVariance = "horvitz-thompson";

    /// <summary>The variance estimator of any other design with inclusion probabilities.</summary>
    public const string GeneralVariance = "with-replacement";

    /// <summary>The variance estimator of a sample that states its strata.</summary>
    public const string StratifiedVariance = "stratified";

    /// <summary>The variance estimator of a sample that states its clusters.</summary>
    public const string StagedVariance = "multistage";

    /// <summary>The variance estimator of a sample that comes with replicate weights.</summary>
    public const string SuppliedVariance = "replicate-weights";

    /// <summary>The variance estimator of a design without inclusion probabilities.</summary>
    public const string ModelVariance = "model";

    /// <summary>The design that picks a control chart's sample of subgroups.</summary>
    public const string SubgroupDesign = "optimal";

    /// <summary>The correlation of a model that names none.</summary>
    public const string Correlation = "independent";

    /// <summary>The first statistic of a study that names none.</summary>
    public const string TotalStatistic = "total";

    /// <summary>The second statistic of a study that names none.</summary>
    public const string MeanStatistic = "mean";

    /// <summary>The interval of a study that names none.</summary>
    public const string Interval = "adaptive";

    /// <summary>The interval of release 1.0, under which its run folders are repeated.</summary>
    public const string FormerInterval = "logit";

    /// <summary>The estimator of a mean where the probabilities are equal within strata, but the weights do not sum to N.</summary>
    public const string WeightedMeanEstimator = "hajek";

    /// <summary>The estimator of a mean where the probabilities follow a size.</summary>
    public const string SizeMeanEstimator = "size-calibrated";

    /// <summary>The adjustment that <c>missing: reweight</c> stands for.</summary>
    public const string NonResponseAdjustment = "non-response";

    /// <summary>The design of a typed frame that has strata.</summary>
    public const string StratifiedDesign = "stratified";

    /// <summary>The allocation of a typed frame that knows how its strata vary.</summary>
    public const string VarianceAllocation = "neyman";

    /// <summary>The design of a typed frame that has sizes and no coordinates.</summary>
    public const string SizeDesign = "sampford";

    /// <summary>What reads reference systems and measures shapes.</summary>
    public const string Geometry = "geodetic";
}
