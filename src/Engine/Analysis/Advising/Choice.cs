using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Results;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>How a choice fares in a scenario.</summary>
/// <param name="Scenario">The scenario.</param>
/// <param name="Relative">Its error over that of simple random sampling.</param>
/// <param name="Better">The rival that clearly beats it there, if any does.</param>
internal sealed record Outlook(Scenario Scenario, double Relative, ComparisonRow? Better);

/// <summary>The recommended strategy of one kind, with what a user needs to know before relying on it.</summary>
/// <param name="Standing">Its place in the ranking.</param>
/// <param name="Ties">The others that are as good, within Monte Carlo error.</param>
/// <param name="Variance">The variance estimator to use, or null if none applies.</param>
/// <param name="Warnings">What its design and estimators warn of.</param>
internal sealed record Choice(
    Standing Standing,
    IReadOnlyList<Standing> Ties,
    VarianceChoice? Variance,
    IReadOnlyList<string> Warnings
)
{
    private const int MostWeighed = 12,
        MostRivals = 6;
    private const double WorthSaying = 1.02;

    public Entrant Entrant =>
        Standing.Entrant with
        {
            Strategy = Standing.Entrant.Strategy with { Variance = Variance?.Component },
        };

    public IReadOnlyList<Outlook> Outlooks { get; private init; } = [];

    /// <summary>
    /// Among strategies that tie for the least error, takes the one that is easiest to defend. Null if none of the kind
    /// applies.
    /// </summary>
    public static Choice? Of(Contest contest, Ranking ranking, bool probability, double? target, AdviceRequest request)
    {
        var leaders = ranking.Leaders(probability);
        var reaching = ranking
            .Standings.Where(standing =>
                standing.Finished
                && standing.Entrant.IsProbability == probability
                && target is { } error
                && standing.Reaches(error)
            )
            .ToList();
        var eligible =
            leaders.Intersect(reaching).Any() ? leaders.Intersect(reaching)
            : reaching.Count > 0 ? reaching.Take(1)
            : leaders;
        var choice = eligible
            .OrderByDescending(standing =>
                (
                    standing.Entrant.Name == StandardIds.SimpleDesign,
                    standing.Entrant.IsDesignUnbiased,
                    standing.Entrant.HasFixedSize,
                    standing.Entrant.SpreadsInSpace,
                    standing.Entrant.HasOwnEstimator
                )
            )
            // Of designs that are the same in all but name, the one with the fewest options is the plain form.
            .ThenBy(standing => (float)standing.Row.Mse)
            .ThenBy(standing => standing.Entrant.Design.Component.Resolved.Count)
            .Take(MostWeighed)
            .Select(standing => Weigh(standing, [.. leaders.Except([standing])], contest, ranking.Size, request))
            .OrderByDescending(weighed =>
                (weighed.Variance is not null, weighed.Variance?.IsUnbiased == true, -weighed.Warnings.Count)
            )
            .FirstOrDefault();
        return choice is null
            ? null
            : choice with
            {
                Outlooks =
                [
                    .. Scenarios
                        .Of(contest.Population, request)
                        .Select(scenario => choice.In(scenario, contest, ranking, request.Seed))
                        .OfType<Outlook>(),
                ],
            };
    }

    private static Choice Weigh(
        Standing standing,
        IReadOnlyList<Standing> ties,
        Contest contest,
        int size,
        AdviceRequest request
    )
    {
        var (strategy, population, diagnostics) = (
            standing.Entrant.Strategy,
            contest.Population,
            new RunDiagnostics(null)
        );
        var design = new PreparedDesign(
            strategy.Design,
            new(population.Frame, size) { Model = population.Model, Diagnostics = diagnostics }
        );
        var context = new EstimationContext(population.Frame, design.Sampler) { Model = population.Model };
        var sample = design.Draw(new(request.Seed, "advise-probe"));
        var values = sample.Take(population.Means).Freeze();
        VarianceChoice? Try(Configured<IVarianceEstimator>? named)
        {
            try
            {
                var plan = new EstimationPlan(request.Components, context, strategy.Estimator, named);
                plan.Variance.Estimate(
                    sample,
                    plan.Estimator.Estimate(sample, values.AsSpan()) with
                    {
                        Values = values,
                    }
                );
                return new(
                    plan.VarianceComponent,
                    plan.Variance.IsDesignUnbiased && plan.Estimator.IsDesignUnbiased,
                    IsDefault: named is null
                );
            }
            catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
            {
                return null;
            }
        }

        var usual = Try(strategy.Variance);
        var unbiased =
            usual?.IsUnbiased == true || strategy.Variance is not null || !standing.Entrant.IsDesignUnbiased
                ? null
                : contest
                    .Catalogue.Variances.Select(offer => Try(offer.Component))
                    .FirstOrDefault(variance => variance?.IsUnbiased == true);
        return new(standing, ties, unbiased ?? usual, diagnostics.Take().Warnings);
    }

    private Outlook? In(Scenario scenario, Contest contest, Ranking ranking, long seed)
    {
        var rivals = ranking
            .Standings.Where(other => other.IsSteady && other.Entrant.IsProbability == Standing.Entrant.IsProbability)
            .DistinctBy(other => other.Entrant.Design.Name)
            .Take(MostRivals);
        List<Entrant> entrants =
        [
            .. rivals
                .Prepend(ranking.Baseline)
                .Prepend(Standing)
                .OfType<Standing>()
                .Select(standing => standing.Entrant)
                .Distinct(),
        ];
        var rows = contest.Measure(
            scenario.Truth,
            ranking.Size,
            entrants,
            Math.Max(20, contest.Replicates / (scenario.Truth.IsKnown ? 4 : 20)),
            new(seed)
        );
        var simple = Array.Find(rows, row => row?.Strategy == StandardIds.SimpleDesign)?.Mse ?? double.NaN;
        var best = rows.OfType<ComparisonRow>().MinBy(row => row.Mse);
        return rows[0] is not { } own
            ? null
            : new(
                scenario,
                own.Mse / simple,
                own.TiesWith(best!) || own.Mse < WorthSaying * best!.Mse
                    ? null
                    : best! with
                    {
                        RelativeMse = best.Mse / simple,
                    }
            );
    }
}

/// <summary>A variance estimator that applies to a strategy.</summary>
internal sealed record VarianceChoice(Configured<IVarianceEstimator> Component, bool IsUnbiased, bool IsDefault);
