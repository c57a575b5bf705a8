using Sampling.Engine.Analysis.Advising.Candidates;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>A reason to distrust a design's error.</summary>
/// <param name="Allowance">The factor by which the error may be too small.</param>
/// <param name="Reason">Why, for when that decides its rank.</param>
internal sealed record Doubt(double Allowance, string Reason);

/// <summary>A design with an estimator that suits it, at one sample size.</summary>
internal sealed class Entrant(
    string name,
    SharedDesign design,
    Offer<IEstimator> estimator,
    IPreparedEstimator prepared
)
{
    public string Name => name;

    public SharedDesign Design => design;

    public Offer<IEstimator> Estimator => estimator;

    public IPreparedEstimator Prepared => prepared;

    /// <summary>Null if the estimator states no weights.</summary>
    public SampleWeights? Weights { get; } = SampleWeights.Of(prepared);

    /// <summary>The variance estimator that the user named, if any.</summary>
    public Configured<IVarianceEstimator>? Variance { get; init; }

    /// <summary>Whether every unit has a known chance above zero. Any other design counts as purposive.</summary>
    public bool IsProbability { get; init; }

    /// <summary>Whether the estimator is the one that the design asks for.</summary>
    public bool HasOwnEstimator { get; init; }

    public Doubt? Doubt { get; init; }

    /// <summary>
    /// Why its error would not carry over to a real survey, or null. Such a strategy is listed, but not ranked.
    /// </summary>
    public string? UnrankedReason { get; init; }

    public bool IsBaseline => name == StandardIds.SimpleDesign;

    /// <summary>The number of samples that the design can draw, where it can list them.</summary>
    public double SampleCount => design.Sampler.As<IEnumerableSupport>()?.SupportSize ?? double.PositiveInfinity;
}
