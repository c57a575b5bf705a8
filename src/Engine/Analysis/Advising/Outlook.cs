using Sampling.Engine.Analysis.Advising.Criteria;
using Sampling.Engine.Analysis.Advising.Racing;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>How a choice fares in a scenario.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Relative">Its error over that of simple random sampling.</param>
/// <param name="Better">The rival that clearly beats it there, if any does, with its relative error.</param>
internal sealed record Outlook(Scenario Scenario, double Relative, (string Name, double Relative)? Better)
{
    private const int MostRivals = 6;
    private const double WorthSaying = 0.02;

    /// <summary>The choice beside its closest rivals, with more and with less correlation. All still assume the first.</summary>
    public static List<Outlook> Of(Choice choice, Ranking ranking, Contest contest)
    {
        if (contest.Criterion.Single is not { } assumed)
        {
            return [];
        }

        var rivals = ranking
            .Standings.Where(other => other.IsSteady && other.Entrant.IsProbability == choice.Entrant.IsProbability)
            .DistinctBy(other => other.Entrant.Design)
            .Take(MostRivals);
        List<Entrant> entrants =
        [
            .. rivals
                .Prepend(ranking.Baseline)
                .Prepend(choice.Standing)
                .OfType<Standing>()
                .Select(standing => standing.Entrant)
                .Distinct(),
        ];
        return
        [
            .. Scenarios
                .Of(assumed, contest.Request)
                .Select(scenario => In(scenario, entrants, ranking.Size, contest))
                .OfType<Outlook>(),
        ];
    }

    private static Outlook? In(Scenario scenario, List<Entrant> entrants, int size, Contest contest)
    {
        var meter = contest.NewMeter(new PopulationCriterion(scenario.Truth, null, null, contest.Request.Seed), size);
        meter.Measure(entrants, Math.Max(20, contest.Budget.Most / (scenario.Truth.IsKnown ? 4 : 20)));
        var errors = entrants
            .Where(entrant => meter[entrant].HasFigures)
            .ToDictionary(entrant => entrant, entrant => meter[entrant].Mse(0, 0));
        if (!errors.TryGetValue(entrants[0], out var own))
        {
            return null;
        }

        var simple = entrants.Find(entrant => entrant.IsBaseline) is { } baseline
            ? errors.GetValueOrDefault(baseline).Value
            : 0;
        var (rival, least) = errors.MinBy(entry => entry.Value.Value);
        var margin = Math.Max(2 * double.Hypot(own.Error, least.Error), WorthSaying * least.Value);
        return new(
            scenario,
            own.Value / simple,
            own.Value - least.Value > margin ? (rival.Name, least.Value / simple) : null
        );
    }
}
