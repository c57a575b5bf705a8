using Sampling.Engine.Analysis.Advising.Candidates;
using Sampling.Engine.Analysis.Comparison;

namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>A figure with its Monte Carlo standard error.</summary>
internal readonly record struct Measured(double Value, double Error)
{
    // A tie is no wider than this, however poorly either side was measured.
    private const double WidestTie = 0.05;

    /// <summary>What figures are ranked by, so that one that was poorly measured does not lead by luck.</summary>
    public double Cautious => Value + Error;

    public static Measured operator *(Measured figure, double factor) =>
        new(figure.Value * factor, figure.Error * factor);

    /// <summary>Whether this is as small as a leader's figure, within Monte Carlo error or a share that does not matter.</summary>
    public bool TiesWith(Measured leader, double indifference)
    {
        var chance = Math.Min(2 * double.Hypot(Error, leader.Error), WidestTie * leader.Value);
        return Cautious - leader.Cautious <= Math.Max(chance, indifference * leader.Value);
    }
}

/// <summary>How an entrant fared.</summary>
/// <param name="Entrant">The entrant.</param>
/// <param name="Row">Its figures for the whole frame, in the case whose precision is promised.</param>
/// <param name="Loss">Its worst error over the best strategy's in any case; with one case, its error.</param>
/// <param name="MeanLoss">The mean of those ratios.</param>
/// <param name="Demand">Its worst squared error over what a target allows, in the case whose precision is promised.</param>
internal sealed record Standing(Entrant Entrant, ComparisonRow Row, Measured Loss, Measured MeanLoss, Measured Demand)
{
    /// <summary>The number of samples after which it was left behind, or null if it ran to the end.</summary>
    public int? DroppedAfter { get; init; }

    public string? UnrankedReason { get; init; } = Entrant.UnrankedReason;

    public bool CanWin => UnrankedReason is null && Row.FailedShare == 0;

    /// <summary>Whether it can win, and was not dropped.</summary>
    public bool Finished => CanWin && DroppedAfter is null;

    /// <summary>Whether it can win, and its error owes nothing to luck.</summary>
    public bool IsSteady => CanWin && Entrant.Doubt is null;

    /// <summary>The demand, with room for Monte Carlo error and luck.</summary>
    public double SafeDemand => (Demand.Value + (2 * Demand.Error)) * (Entrant.Doubt?.Allowance ?? 1);

    public bool Reaches => SafeDemand <= 1 + 1e-9;
}

/// <summary>The standings at one sample size, best first, with what could not be ranked.</summary>
/// <param name="Size">The sample size in the whole frame.</param>
/// <param name="Standings">The standings.</param>
/// <param name="Refusals">What does not apply.</param>
/// <param name="Indifference">The share by which two losses may differ without that mattering.</param>
internal sealed record Ranking(
    int Size,
    IReadOnlyList<Standing> Standings,
    IReadOnlyList<Refusal> Refusals,
    double Indifference
)
{
    public Standing? Baseline => Standings.FirstOrDefault(standing => standing.Entrant.IsBaseline);

    /// <summary>The best strategy of its kind, and those that tie with it.</summary>
    public List<Standing> Leaders(bool probability)
    {
        var rivals = Standings
            .Where(standing => standing.Finished && standing.Entrant.IsProbability == probability)
            .ToList();
        return rivals.FindAll(standing => standing.Loss.TiesWith(rivals[0].Loss, Indifference));
    }
}
