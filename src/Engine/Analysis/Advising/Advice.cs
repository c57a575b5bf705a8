using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>What <c>advise</c> found.</summary>
/// <param name="Population">What the ranking was judged on.</param>
/// <param name="Ranking">Every strategy, at the size asked for or found.</param>
/// <param name="Probability">The recommended probability strategy.</param>
internal sealed record Advice(Population Population, Ranking Ranking, Choice Probability)
{
    private const int MostFinalists = 8,
        FewestIntervals = 100;

    /// <summary>The best purposive strategy, if a model is in use.</summary>
    public Choice? Purposive { get; init; }

    /// <summary>The purposive strategies under the model, when the ranking is on a column.</summary>
    public Ranking? UnderModel { get; init; }

    /// <summary>The coefficient of variation that was asked for, if any.</summary>
    public double? Cv { get; init; }

    /// <summary>The least size at which the irregular designs were tried, if smaller ones were not.</summary>
    public int? ScannedFrom { get; init; }

    /// <summary>The rows of the strategies that the answer shows, with their coverage and balance.</summary>
    public IReadOnlyDictionary<string, ComparisonRow> Finalists { get; init; } =
        new Dictionary<string, ComparisonRow>();

    public int Replicates { get; init; }

    public static Advice Find(Population population, Catalogue catalogue, AdviceRequest request)
    {
        var contest = new Contest(population, catalogue, request);
        var target = request.Cv is { } cv ? Math.Pow(cv * population.Total, 2) : (double?)null;
        var search = target is null ? null : new SizeSearch(contest, target.Value);
        var ranking = search?.Run() ?? contest.Rank(request.N!.Value);
        var probability = Choice.Of(contest, ranking, probability: true, target, request)
            ?? throw new InputException(
                "no installed probability design applies at n = "
                    + $"{ranking.Size}.{string.Concat(ranking.Refusals.Take(1).Select(refusal => $" For '{refusal.Name}': {refusal.Reason}"))}"
            );
        var modelContest =
            !population.IsKnown ? contest
            : request.Model is { } model ? new(Population.Under(model), catalogue, request)
            : null;
        var underModel = population.IsKnown
            ? modelContest?.Rank(ranking.Size, entrant =>
                !entrant.IsProbability
                || entrant.Name == StandardIds.SimpleDesign
                || entrant.Name == probability.Entrant.Name
            )
            : null;
        var purposive = modelContest is null
            ? null
            : Choice.Of(modelContest, underModel ?? ranking, probability: false, null, request);

        List<Entrant> finalists =
        [
            .. new[] { probability.Entrant, underModel is null ? purposive?.Entrant : null, ranking.Baseline?.Entrant }
                .OfType<Entrant>()
                .Concat(ranking.Standings.Where(standing => standing.CanWin).Select(standing => standing.Entrant))
                .DistinctBy(entrant => entrant.Design.Component.Info)
                .Take(MostFinalists),
        ];
        var settings = new ComparisonSettings(request.Seed)
        {
            Level = 0.95,
            Balance = request.Frame.Coordinates is not null,
        };

        // Each interval needs a draw, and under a model a population of its own, which may take N² steps.
        var affordable = population.IsKnown
            ? 1e7 / request.Frame.Count
            : 1e9 / request.Frame.Count / request.Frame.Count;
        var intervals = (int)
            Math.Min(affordable, Math.Max(FewestIntervals, contest.Replicates / (population.IsKnown ? 5 : 10)));
        var rows =
            intervals < FewestIntervals
                ? contest.Measure(population, ranking.Size, finalists, 20, settings with { Level = null })
                : contest.Measure(population, ranking.Size, finalists, intervals, settings);
        return new(population, ranking, probability)
        {
            Purposive = purposive,
            UnderModel = underModel,
            Cv = request.Cv,
            ScannedFrom = search?.ScannedFrom > search?.Least ? search.ScannedFrom : null,
            Finalists = rows.OfType<ComparisonRow>().ToDictionary(row => row.Strategy),
            Replicates = contest.Replicates,
        };
    }
}
