using Sampling.Engine.Analysis.Advising.Candidates;
using Sampling.Engine.Analysis.Advising.Criteria;
using Sampling.Engine.Analysis.Comparison;

namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>A design to try, with the user's strategy if it is one.</summary>
internal sealed record Candidate(Offer<IDesign> Design, Strategy? Given = null);

/// <summary>Enters the installed strategies at any sample size, and races them by one criterion.</summary>
internal sealed class Contest
{
    private readonly Pairing _pairing;
    private (int Size, Race Race)? _latest;

    public Contest(AdviceRequest request)
    {
        Request = request;
        StandIn = new(request);
        Criterion = request.Targets switch
        {
            [] => new PopulationCriterion(Population.Under(StandIn.Model!), null, request.Cv, request.Seed),
            [{ Proxy: null, By: [] } only] => new PopulationCriterion(
                Population.Known(StandIn.Frame, only.Column, StandIn.Model),
                only,
                only.Cv,
                request.Seed
            ),
            _ => new AnticipatedCriterion(StandIn.Frame, request),
        };
        Catalogue = new(request);
        Budget = Budget.For(Criterion, StandIn.Frame.Count, request);
        _pairing = new(this);
    }

    public AdviceRequest Request { get; }

    public StandIn StandIn { get; }

    public Criterion Criterion { get; }

    public Catalogue Catalogue { get; }

    public Budget Budget { get; }

    /// <summary>The designs that turned out not to apply to the whole frame, with the reasons.</summary>
    private Dictionary<string, string> Barred { get; } = [];

    public void Bar(Refusal design)
    {
        Barred[design.Name] = design.Reason;
        _latest = null;
    }

    public Meter NewMeter(Criterion criterion, int size) =>
        new(criterion, StandIn.Frame, StandIn.SizeFor(size), Request);

    /// <summary>What a design is prepared for, given the size in the whole frame.</summary>
    public DesignContext Context(int size) =>
        new(StandIn.Frame, StandIn.SizeFor(size)) { Model = StandIn.Model, Cancellation = Request.Cancellation };

    /// <summary>Every design that can be tried at a size, and why the others cannot.</summary>
    public (List<Candidate> Candidates, List<Refusal> Unusable) Field(int size)
    {
        var rules = RuleScreen.Best(
            Catalogue.Rules,
            Criterion,
            Context(size) with
            {
                Diagnostics = Request.Diagnostics,
            },
            Request
        );
        var (designs, unusable) = Catalogue.Designs(rules);
        var given = Request.Strategies.Where(strategy => strategy.Name != StandardIds.SimpleDesign).ToList();
        return (
            [
                .. designs
                    .Where(design => !given.Exists(strategy => strategy.Name == design.Name))
                    .Select(design => new Candidate(design)),
                .. given.Select(strategy => new Candidate(
                    new(strategy.Name, strategy.Design, strategy.Design.Resolved),
                    strategy
                )),
            ],
            unusable
        );
    }

    /// <summary>Ranks all that apply at a size. Asked again, it goes on from the samples that it has.</summary>
    /// <param name="size">The sample size.</param>
    /// <param name="kept">The strategies that run to the end in any case, and are entered whatever the screen says.</param>
    public Ranking Rank(int size, IReadOnlyList<Entrant>? kept = null)
    {
        if (_latest?.Size != size)
        {
            _latest = null;
            var (candidates, unusable) = Field(size);
            candidates =
            [
                .. candidates.Concat((kept ?? []).Select(CandidateOf)).DistinctBy(candidate => candidate.Design.Name),
            ];
            var (entrants, refusals) = Enter(size, candidates);
            _latest = (size, new(this, size, entrants, [.. refusals, .. unusable]));
        }

        return _latest.Value.Race.Run([.. (kept ?? []).Select(entrant => entrant.Name)]);
    }

    public Candidate CandidateOf(Entrant entrant) =>
        new(
            entrant.Design.Offer,
            Request.Strategies.FirstOrDefault(strategy => strategy.Name == entrant.Name && !entrant.IsBaseline)
        );

    /// <summary>Pairs designs with their estimators. A design that fails is refused, and the rest go on.</summary>
    public (List<Entrant> Entrants, List<Refusal> Refusals) Enter(int size, IReadOnlyList<Candidate> candidates)
    {
        var entrants = new List<Entrant>[candidates.Count];
        var refusals = new Refusal?[candidates.Count];
        Attempts.ForEach(Enumerable.Range(0, candidates.Count), Request, index =>
        {
            var design = candidates[index].Design;
            entrants[index] = [];
            refusals[index] = Barred.TryGetValue(design.Name, out var reason)
                ? new(design.Name, reason)
                : Attempts.Run(design.Name, design.Component.Info, Request, () =>
                    entrants[index] = _pairing.Of(candidates[index], size)
                );
        });
        return ([.. entrants.SelectMany(own => own)], [.. refusals.OfType<Refusal>()]);
    }
}
