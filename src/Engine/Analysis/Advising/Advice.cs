using Sampling.Engine.Analysis.Advising.Candidates;
using Sampling.Engine.Analysis.Advising.Criteria;
using Sampling.Engine.Analysis.Advising.Racing;
using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>The best purposive strategy under the model.</summary>
internal sealed record PurposiveAdvice(Choice Choice, Ranking Ranking, IReadOnlyList<Outlook> Outlooks);

/// <summary>What <c>advise</c> found.</summary>
/// <param name="Contest">What was judged, and how.</param>
/// <param name="Ranking">Every strategy, at the size asked for or found.</param>
/// <param name="Choice">The recommended probability strategy.</param>
internal sealed record Advice(Contest Contest, Ranking Ranking, Choice Choice)
{
    // The designs that the answer shows, and the rows at the head of the ranking, whose intervals are all tried.
    private const int MostFinalists = 8,
        LeadingRows = 5;

    public AdviceRequest Request => Contest.Request;

    public PurposiveAdvice? Purposive { get; private init; }

    public IReadOnlyList<Outlook> Outlooks { get; private init; } = [];

    public IReadOnlyList<Promise> Promises { get; private init; } = [];

    /// <summary>The least size at which the irregular designs were tried, if smaller ones were not.</summary>
    public int? ScannedFrom { get; private init; }

    /// <summary>The strategies that the answer shows: the best form of each leading design, and the baseline.</summary>
    public IReadOnlyList<Entrant> Finalists { get; private init; } = [];

    /// <summary>The intervals of the finalists and of the leading rows.</summary>
    public IReadOnlyDictionary<Entrant, IntervalFigures> Intervals { get; private init; } =
        new Dictionary<Entrant, IntervalFigures>();

    public static Advice Find(AdviceRequest request)
    {
        var contest = new Contest(request);
        var check = new IntervalCheck(contest);
        var advice = Chosen(contest, check);
        while (FailureOnWholeFrame(advice) is { } refusal)
        {
            contest.Bar(refusal);
            advice = Chosen(contest, check);
        }

        var (ranking, choice) = (advice.Ranking, advice.Choice);
        var purposive = PurposiveOf(advice, check);
        var finalists = FinalistsOf(
            ranking,
            [choice.Standing, request.Targets.Count == 0 ? purposive?.Choice.Standing : null, ranking.Baseline]
        );
        var leading = ranking
            .Standings.Where(standing => standing.UnrankedReason is null)
            .Take(LeadingRows)
            .Append(choice.PassedOver);
        List<Entrant> tried = [.. finalists.Union(leading.OfType<Standing>().Select(standing => standing.Entrant))];
        Attempts.ForEach(tried, request, entrant => check.Of(entrant));
        return advice with
        {
            Purposive = purposive,
            Outlooks = Outlook.Of(choice, ranking, contest),
            Promises = Promise.Of(choice.Entrant, ranking.Size, contest),
            Finalists = finalists,
            Intervals = tried.ToDictionary(entrant => entrant, check.Of),
        };
    }

    private static Advice Chosen(Contest contest, IntervalCheck check)
    {
        var search = contest.Request.N is null ? new SizeSearch(contest, check) : null;
        var ranking = search?.Run() ?? contest.Rank(contest.Request.N!.Value);
        Choice Choose() =>
            Choice.Of(contest, ranking, check, probability: true, mustReach: search is not null)
            ?? throw new InputException(
                $"no installed probability design applies at n = {ranking.Size}."
                    + string.Concat(
                        ranking.Refusals.Take(1).Select(refusal => $" For '{refusal.Name}': {refusal.Reason}")
                    )
            );

        // One that is chosen for its intervals may have been dropped from the race.
        var choice = Choose();
        while (!choice.Standing.Finished)
        {
            ranking = contest.Rank(ranking.Size, [choice.Entrant, .. search?.Contenders ?? []]);
            choice = Choose();
        }

        if (search is not null && !choice.Standing.Reaches)
        {
            RequireTargets(choice.Entrant, ranking.Size, contest);
        }

        return new(contest, ranking, choice) { ScannedFrom = search?.ScannedFrom };
    }

    private static void RequireTargets(Entrant best, int size, Contest contest)
    {
        var missed = Promise
            .Of(best, size, contest)
            .FindAll(promise => promise.IsExpected && promise.Cv(promise.Middle) > promise.Quantity.Cv);
        if (missed.Count > 0)
        {
            var named = missed
                .Take(8)
                .Select(promise =>
                    $"{promise.Quantity.Name} ({Rounding.Significant(100 * promise.Cv(promise.Middle), 3)}% against {Rounding.Percent(promise.Quantity.Cv!.Value)})"
                );
            throw new InputException(
                $"at a response rate of {Rounding.Percent(contest.Request.ResponseRate)}, even n = {Rounding.Count(size)} misses the precision asked for "
                    + $"{string.Join(", ", named)}{(missed.Count > 8 ? $" and {missed.Count - 8} more" : "")}. Relax these targets."
            );
        }
    }

    // A design may suit the stand-in and not the frame, as when it needs n to divide N, or every size above 0.
    private static Refusal? FailureOnWholeFrame(Advice advice)
    {
        var (request, entrant) = (advice.Request, advice.Choice.Entrant);
        var design = entrant.Design.Offer;
        if (!advice.Contest.StandIn.IsThinned)
        {
            return null;
        }

        return Attempts.Run(design.Name, design.Component.Info, request, () =>
        {
            var context = new DesignContext(request.Frame, advice.Ranking.Size)
            {
                Model = request.Model,
                Threads = request.Threads,
                Cancellation = request.Cancellation,
            };
            var sampler = new PreparedDesign(design.Component, context).Sampler;
            if (sampler.ExpectedCounts()?.AsSpan().Contains(0) != false)
            {
                throw new NotApplicableException("it gives some units of the whole frame no chance of selection.");
            }

            entrant.Estimator.Component.Value.Prepare(new(request.Frame, sampler) { Model = request.Model });
        });
    }

    private static PurposiveAdvice? PurposiveOf(Advice advice, IntervalCheck check)
    {
        var (contest, ranking) = (advice.Contest, advice.Ranking);
        if (advice.Request.Model is null)
        {
            return null;
        }

        if (advice.Request.Targets.Count > 0)
        {
            // Beside a column, the purposive designs meet the choice and the baseline under the model.
            contest = new(advice.Request with { Targets = [], Cv = null, OrderIsMeaningful = true });
            check = new(contest);
            var candidates = contest
                .Field(ranking.Size)
                .Candidates.Append(advice.Contest.CandidateOf(advice.Choice.Entrant));
            var (entrants, refusals) = contest.Enter(
                ranking.Size,
                [.. candidates.DistinctBy(candidate => candidate.Design.Name)]
            );
            entrants.RemoveAll(entrant =>
                entrant.IsProbability && !entrant.IsBaseline && entrant.Name != advice.Choice.Entrant.Name
            );
            ranking = new Race(contest, ranking.Size, entrants, refusals).Run([]);
        }

        return Choice.Of(contest, ranking, check, probability: false, mustReach: false) is { } choice
            ? new(choice, ranking, Outlook.Of(choice, ranking, contest))
            : null;
    }

    private static List<Entrant> FinalistsOf(Ranking ranking, Standing?[] first) =>
        [
            .. first
                .OfType<Standing>()
                .Concat(ranking.Standings.Where(standing => standing.CanWin))
                .Select(standing => standing.Entrant)
                .DistinctBy(entrant => (entrant.Design.Offer.Component.Info, entrant.IsBaseline))
                .Take(MostFinalists),
        ];
}
