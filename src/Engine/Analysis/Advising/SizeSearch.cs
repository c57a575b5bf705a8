using Sampling.Engine.Analysis.Advising.Candidates;
using Sampling.Engine.Analysis.Advising.Racing;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>Finds the least sample size at which a good probability strategy reaches every target.</summary>
/// <remarks>
/// The error of most designs falls as n grows, so their size is bracketed. A design with few samples, or one that takes
/// only some sizes, can be best at one n and poor at the next, so it is tried at every size below.
/// </remarks>
internal sealed class SizeSearch(Contest contest, IntervalCheck check)
{
    /// <summary>A smaller sample could not show that a proxy is less close than was thought.</summary>
    public const int FewestWithProxies = 10;

    // Bounds the sizes that are tried one by one: each costs a pass over the frame and its samples.
    private const double ScanWork = 2e7;
    private const int Overshoot = 4,
        MostGuesses = 5,
        MostRankings = 4;

    // A large size is found to within this share of itself.
    private const double Resolution = 0.005;

    private readonly int _units = contest.StandIn.WholeCount;
    private readonly double _rate = contest.Request.ResponseRate;

    /// <summary>The least size at which the irregular designs were tried, if smaller ones were not.</summary>
    public int? ScannedFrom { get; private set; }

    /// <summary>The strategies that set the size.</summary>
    public IReadOnlyList<Entrant> Contenders { get; private set; } = [];

    // One unit gives no standard error.
    private int Least => Math.Min(HasProxies ? FewestWithProxies : 2, _units);

    // With proxies the strategy is chosen for its safety, and the size follows. Otherwise the least size chooses it.
    private bool HasProxies => contest.Request.HasProxies;

    /// <summary>
    /// The n at which an error that is proportional to 1/(rate × n) − 1/N, as that of simple random sampling is, is some
    /// times what it is at another n.
    /// </summary>
    public static double SimpleSize(double times, int size, int units, double rate = 1) =>
        1 / rate / ((times * ((1 / (rate * size)) - (1.0 / units))) + (1.0 / units));

    public Ranking Run()
    {
        var ranking = contest.Rank(FirstGuess());
        var scans = !HasProxies && contest.Request.OrderIsMeaningful && !contest.StandIn.IsThinned;
        var irregular = scans ? Irregular(ranking) : [];

        // The best design at one size need not be the best at another, so each new size is ranked anew.
        for (var pass = 1; pass < MostRankings && !IsSettled(ranking); pass++)
        {
            var contenders = ContendersIn(ranking, irregular);
            var size = contenders.Count == 0 ? ranking.Size : LeastSize(contenders, ranking.Size);
            if (!HasProxies && size >= ranking.Size && ranking.Standings.Any(Suffices))
            {
                break;
            }

            Contenders = contenders;
            ranking = contest.Rank(size, contenders);
        }

        return scans ? Scanned(ranking, irregular) : ranking;
    }

    private static bool Suffices(Standing standing) =>
        standing is { Finished: true, Reaches: true, Entrant.IsProbability: true };

    private bool IsSettled(Ranking ranking) =>
        HasProxies
        && ranking
            .Leaders(probability: true)
            .Exists(leader => Contenders.Any(entrant => entrant.Name == leader.Entrant.Name));

    // The size for simple random sampling; with proxies, that for the least error that the screen holds out.
    private int FirstGuess()
    {
        var (criterion, frame) = (contest.Criterion, contest.StandIn.Frame);
        var variance = criterion
            .Quantities.Zip(criterion.UnitVariances(), (quantity, own) => own / quantity.Allowed)
            .Max();
        if (HasProxies)
        {
            variance = criterion.Screen([.. Enumerable.Repeat(0.5, frame.Count)], 1)[0] / frame.Count / 2;
        }

        var size = 1 / _rate / ((1 / (variance * frame.Count * frame.Count)) + (1.0 / _units));
        var least = HasProxies ? Math.Min(_units, Math.Max(Least, 4 * criterion.Quantities.Count)) : Least;
        return (int)Math.Clamp(Math.Ceiling(size - 1e-9), least, _units);
    }

    private List<Entrant> ContendersIn(Ranking ranking, List<Candidate> irregular)
    {
        if (HasProxies)
        {
            return Choice.Of(contest, ranking, check, probability: true, mustReach: false) is { } choice
                ? [choice.Entrant]
                : [];
        }

        return
        [
            .. ranking
                .Standings.Where(standing => standing is { CanWin: true, Entrant.IsProbability: true })
                .Select(standing => standing.Entrant)
                .Where(entrant => !irregular.Exists(candidate => candidate.Design.Name == entrant.Design.Name))
                .Take(3),
        ];
    }

    // The least size at which one of the contenders reaches the targets, or N if none does.
    private int LeastSize(List<Entrant> contenders, int size)
    {
        List<Candidate> designs =
        [
            .. contenders.Select(contest.CandidateOf).DistinctBy(candidate => candidate.Design.Name),
        ];
        double DemandAt(int size) =>
            Demand(size, designs, entrant => contenders.Exists(other => other.Name == entrant.Name));
        var (tooFew, enough) = (Least - 1, _units + 1);
        for (var step = 0; enough - tooFew > (enough > _units ? 1 : Math.Max(1, Resolution * enough)); step++)
        {
            size = Math.Clamp(size, tooFew + 1, enough - 1);
            var demand = DemandAt(size);
            (tooFew, enough) = demand <= 1 + 1e-9 ? (tooFew, size) : (size, enough);
            var guess = Math.Ceiling(
                SimpleSize(1 / demand, size, _units, _rate) * (1 + ((size == tooFew ? 1 : -1) * Resolution / 2))
            );
            var halfway = enough > _units ? 2.0 * size : (tooFew + enough) / 2;
            size = (int)
                Math.Min(
                    _units,
                    step < MostGuesses && demand is > 0 and < double.MaxValue && guess > 0 ? guess : halfway
                );
        }

        // Even a smooth design's error has small steps in it.
        for (
            size = enough - 2;
            !HasProxies && enough * Resolution < 1 && size >= Math.Max(Least, enough - Overshoot);
            size--
        )
        {
            enough = DemandAt(size) <= 1 + 1e-9 ? size : enough;
        }

        return Math.Min(enough, _units);
    }

    // The least demand of some strategies at a size. One that was dropped cannot count as having reached its targets.
    private double Demand(int size, List<Candidate> designs, Func<Entrant, bool> admits)
    {
        var entrants = contest
            .Enter(size, designs)
            .Entrants.FindAll(entrant => entrant is { IsProbability: true, UnrankedReason: null } && admits(entrant));
        return new Race(contest, size, entrants, [])
            .Run([], mustReach: true)
            .Standings.Where(standing => standing.CanWin && (standing.Finished || !standing.Reaches))
            .Select(standing => standing.SafeDemand)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();
    }

    private Ranking Scanned(Ranking ranking, List<Candidate> irregular)
    {
        var from = ranking.Size;
        for (var work = 0.0; from > Least && work < ScanWork; from--)
        {
            work += _units + (contest.Criterion.IsKnown ? from : (double)from * from);
        }

        ScannedFrom = from > Least ? from : null;
        var least = Enumerable
            .Range(from, ranking.Size - from)
            .FirstOrDefault(size => Demand(size, irregular, _ => true) <= 1 + 1e-9);
        return least > 0 ? contest.Rank(least) : ranking;
    }

    private List<Candidate> Irregular(Ranking ranking)
    {
        var sizes = Enumerable.Range(0, 3).Select(step => Math.Max(1, Math.Min(ranking.Size, _units / 2) - step));

        // A design that is searched for under the model is too slow to try at every size.
        bool NeedsModel(Offer<IDesign> design) =>
            !contest.Criterion.IsKnown
            && ranking.Standings.Any(standing => standing.Entrant.Design.Name == design.Name)
            && FailsWithoutModel(design, ranking.Size);
        var plain = contest.Field(ranking.Size).Candidates.FindAll(candidate => !NeedsModel(candidate.Design));
        var found = sizes.Select(size => contest.Enter(size, plain)).ToList();
        var fewSamples = found
            .SelectMany(at => at.Entrants)
            .Where(entrant => entrant.IsProbability && entrant.SampleCount <= 4.0 * _units)
            .Select(entrant => entrant.Design.Name);
        var refused = found
            .SelectMany(at => at.Refusals)
            .Where(refusal => !refusal.IsFault)
            .Select(refusal => refusal.Name);
        var names = fewSamples.Concat(refused).ToHashSet();
        return plain.FindAll(candidate => names.Contains(candidate.Design.Name));
    }

    private bool FailsWithoutModel(Offer<IDesign> design, int size)
    {
        try
        {
            design.Component.Value.Prepare(new(contest.StandIn.Frame, size));
            return false;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return error is NotApplicableException;
        }
    }
}
