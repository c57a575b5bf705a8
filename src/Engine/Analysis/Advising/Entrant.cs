using Sampling.Engine.Analysis.Comparison;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>A design with an estimator that suits it, at one sample size.</summary>
/// <param name="Strategy">What the comparer runs.</param>
/// <param name="Design">The design.</param>
/// <param name="Estimator">The estimator.</param>
internal sealed record Entrant(Strategy Strategy, Offer<IDesign> Design, Offer<IEstimator> Estimator)
{
    public string Name => Strategy.Name;

    /// <summary>Whether every unit has a known chance above zero. Any other design counts as purposive.</summary>
    public bool IsProbability { get; init; }

    public bool IsDesignUnbiased { get; init; }

    public bool HasFixedSize { get; init; }

    /// <summary>
    /// Whether it spreads over the frame's coordinates, so that its gain does not hang on the order of the rows.
    /// </summary>
    public bool SpreadsInSpace { get; init; }

    /// <summary>Whether the estimator is the one that the design asks for.</summary>
    public bool HasOwnEstimator { get; init; }

    /// <summary>The number of samples that the design can draw, where it can list them.</summary>
    public double Samples { get; init; } = double.PositiveInfinity;

    /// <summary>The <see cref="SelectionBias.Allowance"/> for its error on a known column.</summary>
    public double Allowance { get; init; } = 1;

    /// <summary>
    /// Why its error would not carry over to a real survey, or null. Such a strategy is listed, but not ranked.
    /// </summary>
    public string? UnrankedReason { get; init; }
}

/// <summary>How an entrant fared.</summary>
/// <param name="Entrant">The entrant.</param>
/// <param name="Row">Its figures.</param>
/// <param name="DroppedAfter">
/// The number of samples after which it was clearly beaten, or null if it ran to the end.
/// </param>
internal sealed record Standing(Entrant Entrant, ComparisonRow Row, int? DroppedAfter = null)
{
    public bool CanWin => Entrant.UnrankedReason is null && Row.FailedShare == 0;

    /// <summary>Whether it can win, and was not dropped.</summary>
    public bool Finished => CanWin && DroppedAfter is null;

    /// <summary>Whether it can win, and its error owes nothing to luck.</summary>
    public bool IsSteady => CanWin && Entrant.Allowance == 1;

    /// <summary>Whether the error is below the target by more than Monte Carlo error and luck.</summary>
    public bool Reaches(double target) =>
        (Row.Mse + (2 * Row.MseStandardError)) * Entrant.Allowance <= target * (1 + 1e-9);
}
