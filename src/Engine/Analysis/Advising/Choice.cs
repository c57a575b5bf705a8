using System.Text.Json.Nodes;
using Sampling.Engine.Analysis.Advising.Racing;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>The recommended strategy of one kind.</summary>
/// <param name="Standing">Its place in the ranking.</param>
/// <param name="Ties">The others that are as good.</param>
/// <param name="Intervals">How its intervals fare.</param>
/// <param name="PassedOver">The leader, if its poor intervals cost it the recommendation.</param>
internal sealed record Choice(
    Standing Standing,
    IReadOnlyList<Standing> Ties,
    IntervalFigures Intervals,
    Standing? PassedOver
)
{
    private const int MostWeighed = 12,
        MostChecked = 4;

    // Sound intervals are worth so much more error.
    private const double PriceOfCoverage = 1.25;

    public Entrant Entrant => Standing.Entrant;

    /// <summary>
    /// Among strategies that tie for the least loss, takes the one that is easiest to defend. Null if none of the kind
    /// applies.
    /// </summary>
    /// <param name="contest">The contest.</param>
    /// <param name="ranking">Its ranking.</param>
    /// <param name="check">Tries the intervals.</param>
    /// <param name="probability">Whether a probability strategy is wanted, or a purposive one.</param>
    /// <param name="mustReach">Whether only strategies that reach their targets will do, if any does.</param>
    public static Choice? Of(Contest contest, Ranking ranking, IntervalCheck check, bool probability, bool mustReach)
    {
        var rivals = ranking
            .Standings.Where(standing => standing.CanWin && standing.Entrant.IsProbability == probability)
            .ToList();
        if (mustReach && rivals.Exists(standing => standing.Finished && standing.Reaches))
        {
            rivals.RemoveAll(standing => !standing.Reaches);
        }

        if (rivals.Find(standing => standing.Finished) is not { } leader)
        {
            return null;
        }

        var ties = rivals.FindAll(standing =>
            standing.Finished && standing.Loss.TiesWith(leader.Loss, ranking.Indifference)
        );
        var preferred = Preferred(ties, ranking, check, contest.StandIn.Frame);
        var near = rivals
            .Except(ties)
            .Where(standing => standing.IsSteady && standing.Loss.Cautious <= PriceOfCoverage * leader.Loss.Cautious)
            .DistinctBy(standing =>
                (standing.Entrant.Design.Offer.Component.Info, standing.Entrant.Estimator.Component.Info)
            );
        var chosen = preferred
            .Take(MostChecked)
            .Concat(near.Take(MostChecked))
            .FirstOrDefault(standing => !check.Of(standing.Entrant).ArePoor)
            ?? preferred[0];
        return ties.Contains(chosen)
            ? new(chosen, [.. ties.Except([chosen])], check.Of(chosen.Entrant), null)
            : new(chosen, [], check.Of(chosen.Entrant), preferred[0]);
    }

    private static List<Standing> Preferred(List<Standing> ties, Ranking ranking, IntervalCheck check, Frame frame)
    {
        var leastMean = ties.MinBy(standing => standing.MeanLoss.Cautious)!.MeanLoss;
        bool IsBestOnAverage(Standing standing) => standing.MeanLoss.TiesWith(leastMean, ranking.Indifference);
        (bool, bool, bool) Guarantees(Entrant entrant) =>
            (
                check.VarianceOf(entrant) is not null,
                check.VarianceOf(entrant)?.IsUnbiased == true,
                entrant.Design.Warnings.Count == 0
            );
        return
        [
            .. ties.OrderByDescending(standing => (IsBestOnAverage(standing), Plainness(standing.Entrant, frame)))
                .ThenBy(standing => standing.Entrant.Design.Sampler.Traits.Effort)
                .ThenBy(standing =>
                    OptionCount(standing.Entrant.Design.Offer.Written) + OptionCount(standing.Entrant.Estimator.Written)
                )
                .ThenBy(standing => (float)standing.MeanLoss.Cautious)
                .ThenBy(standing => standing.Entrant.Design.Offer.Component.Resolved.Count)
                .Take(MostWeighed)
                .OrderByDescending(standing => (IsBestOnAverage(standing), Guarantees(standing.Entrant))),
        ];
    }

    private static int OptionCount(JsonNode? written) =>
        written is JsonObject options
            ? options.Sum(option => option.Key == "type" ? 0 : 1 + OptionCount(option.Value))
            : 0;

    private static (bool, bool, bool, bool, bool) Plainness(Entrant entrant, Frame frame)
    {
        var sampler = entrant.Design.Sampler;
        var spreadsInSpace = frame.Coordinates is not null && sampler.As<ISpread>()?.Space == frame.Space;
        return (
            entrant.IsBaseline,
            entrant.Prepared.IsDesignUnbiased,
            sampler.Traits.FixedSize is not null,
            spreadsInSpace,
            entrant.HasOwnEstimator
        );
    }
}
