using Sampling.Engine.Analysis.Advising.Candidates;
using Sampling.Engine.Analysis.Advising.Criteria;
using Sampling.Engine.Analysis.Comparison;

namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>How much is simulated. A draw takes time in proportion to the frame.</summary>
/// <param name="First">The samples of the first round. Each later round has four times as many.</param>
/// <param name="Most">The most samples for one strategy.</param>
/// <param name="DrawsInRound">About the most samples, over all designs, that a later round draws.</param>
internal sealed record Budget(int First, int Most, double DrawsInRound)
{
    public static Budget For(Criterion criterion, int units, AdviceRequest request)
    {
        if (criterion.Cases > 1)
        {
            var most = request.Replicates ?? Math.Clamp(384_000 / units, 96, 384);
            return new((units > 1000 ? 3 : 6) * (request.ResponseRate < 1 ? 2 : 1), most, 1.2e6 / Math.Max(units, 600));
        }

        var replicates = request.Replicates ?? Math.Clamp(4_000_000 / units, 50, 10_000);
        var first = criterion.IsKnown ? Math.Clamp(replicates / 40, 20, 250) : Math.Clamp(replicates / 40, 8, 20);
        return new(first, replicates, 2e7 / units);
    }
}

/// <summary>Ranks entrants at one size, simulating each only until it is left behind.</summary>
internal sealed class Race(Contest contest, int size, IReadOnlyList<Entrant> entrants, IReadOnlyList<Refusal> refusals)
{
    // A strategy that is truly the best falls this many standard errors behind about once in a thousand looks.
    private const double DropAfterStandardErrors = 3;

    // An anticipated error that is this many times the leader's is no accident of a few samples.
    private const double HopelessLoss = 2;

    // The relative standard error at which a simulation stops, if it rests on enough samples to be believed.
    private const double PreciseEnough = 0.005;
    private const int FewestToTrust = 20,
        FewestDesigns = 5;

    // Departures from a proxy are guesses, so small differences under them mean nothing.
    private const double IndifferenceUnderDepartures = 0.02;

    private readonly Budget _budget = contest.Budget;
    private readonly Criterion _criterion = contest.Criterion;

    public Meter Meter { get; } = contest.NewMeter(contest.Criterion, size);

    /// <param name="kept">The names of entrants that run to the end in any case.</param>
    /// <param name="mustReach">Whether an entrant that clearly misses its targets is dropped, even if it leads.</param>
    public Ranking Run(IReadOnlyCollection<string> kept, bool mustReach = false)
    {
        var running = entrants.ToList();
        for (var samples = Math.Min(_budget.First, _budget.Most); running.Count > 0; samples = Next(samples))
        {
            Meter.Measure(running, samples);
            running = Survivors(Standings(), running, samples, kept, mustReach);
        }

        // An entrant that was dropped early cannot be left ahead of the winner.
        while (!mustReach && Overtakers(Standings()) is { Count: > 0 } overtakers)
        {
            overtakers
                .GroupBy(entrant => Next(Meter[entrant].Samples))
                .ToList()
                .ForEach(some => Meter.Measure(some, some.Key));
        }

        var failures = entrants
            .Where(entrant => !Meter[entrant].HasFigures)
            .Select(entrant =>
                Meter[entrant].Refusal ?? new(entrant.Name, Meter[entrant].Failures.Reason ?? "it draws no sample.")
            );
        var indifference = _criterion.Cases > 1 ? IndifferenceUnderDepartures : 1e-9;
        return new(size, WithoutLuck(Standings()), [.. failures, .. refusals], indifference);
    }

    private int Next(int samples) => (int)Math.Min(4L * samples, _budget.Most);

    private bool IsSettled(ErrorSums sums) =>
        sums.IsExact
        || sums.Samples >= _budget.Most
        || (
            sums.Samples >= FewestToTrust
            && Array.TrueForAll(sums.Losses, loss => loss.Error <= PreciseEnough * loss.Value)
        );

    private static Dictionary<bool, Standing> Leaders(IEnumerable<Standing> standings) =>
        standings
            .Where(standing => standing.IsSteady)
            .DistinctBy(standing => standing.Entrant.IsProbability)
            .ToDictionary(standing => standing.Entrant.IsProbability);

    private List<Entrant> Survivors(
        List<Standing> standings,
        List<Entrant> running,
        int samples,
        IReadOnlyCollection<string> kept,
        bool mustReach
    )
    {
        var leaders = Leaders(standings);
        bool CannotReach(Standing standing) =>
            mustReach && standing.Demand.Value - (DropAfterStandardErrors * standing.Demand.Error) > 1;
        bool IsClearlyBehind(Standing standing) =>
            leaders.GetValueOrDefault(standing.Entrant.IsProbability)?.Loss is { } leader
            && (
                standing.Loss.Value - leader.Value
                    > DropAfterStandardErrors * double.Hypot(standing.Loss.Error, leader.Error)
                || (_criterion.Cases > 1 && standing.Loss.Value > HopelessLoss * leader.Value)
            );
        var stillRunning = running.ToHashSet();
        var open = standings.FindAll(standing =>
            standing.DroppedAfter is not null && stillRunning.Contains(standing.Entrant) && !CannotReach(standing)
        );
        var close = open.FindAll(standing => standing.CanWin && !IsClearlyBehind(standing));
        var affordable = Math.Max(FewestDesigns, (int)(_budget.DrawsInRound / Math.Max(12, 3.0 * samples)));
        var designs = close
            .GroupBy(standing => standing.Entrant.IsProbability)
            .SelectMany(kind => kind.Select(standing => standing.Entrant.Design).Distinct().Take(affordable))
            .ToHashSet();

        // The best in each case set the scale of every loss, so they get a second round.
        var yardsticks = samples <= _budget.First && _criterion.Cases > 1 ? BestInEachCase().ToHashSet() : [];
        return
        [
            .. close
                .Select(standing => standing.Entrant)
                .Where(entrant => designs.Contains(entrant.Design))
                .Union(
                    open.Select(standing => standing.Entrant)
                        .Where(entrant => kept.Contains(entrant.Name) || yardsticks.Contains(entrant))
                ),
        ];
    }

    private static List<Entrant> Overtakers(List<Standing> standings) =>
        [
            .. standings
                .Where(standing => standing.CanWin)
                .GroupBy(standing => standing.Entrant.IsProbability)
                .SelectMany(kind =>
                    kind.TakeWhile(standing => !(standing.Finished && standing.IsSteady))
                        .Where(standing => !standing.Finished)
                        .Take(FewestDesigns)
                )
                .Select(standing => standing.Entrant),
        ];

    private IEnumerable<Entrant> BestInEachCase()
    {
        var steady = entrants
            .Where(entrant =>
                entrant is { UnrankedReason: null, Doubt: null }
                && Meter[entrant] is { HasFigures: true, FailedShare: 0 }
            )
            .Select(entrant => (Entrant: entrant, Meter[entrant].Losses))
            .ToList();
        return steady.Count == 0
            ? []
            : Enumerable
                .Range(0, _criterion.Cases)
                .Select(@case => steady.MinBy(entry => Upper(entry.Losses[@case])).Entrant);
    }

    // The least of many simulated figures is too small, unless each is given the benefit of its error.
    private static double Upper(Measured loss) => loss.Value + (2 * loss.Error);

    private List<Standing> Standings()
    {
        double[] scales = [.. Enumerable.Repeat(1.0, _criterion.Cases)];
        foreach (var (@case, best) in (_criterion.Cases > 1 ? BestInEachCase() : []).Index())
        {
            scales[@case] = Meter[best].Losses[@case].Value is > 0 and var least ? 1 / least : 1;
        }

        var measured = entrants.Where(entrant => Meter[entrant].HasFigures).ToList();
        var baseline = measured.Find(entrant => entrant.IsBaseline) is { } simple ? Meter[simple].Losses[0].Value : 0;
        return
        [
            .. measured
                .Select(entrant => StandingOf(entrant, scales, baseline))
                .OrderBy(standing => standing.Loss.Cautious),
        ];
    }

    private Standing StandingOf(Entrant entrant, double[] scales, double baseline)
    {
        var sums = Meter[entrant];
        var (worst, sum, errors) = (default(Measured), 0.0, 0.0);
        for (var @case = 0; @case < scales.Length; @case++)
        {
            var loss = sums.Losses[@case] * scales[@case];
            worst = loss.Value > worst.Value ? loss : worst;
            sum += loss.Value;
            errors += loss.Error;
        }

        var mean = new Measured(sum / scales.Length, errors / scales.Length);
        return new(
            entrant,
            RowOf(entrant, sums, baseline),
            worst,
            mean,
            sums.Losses[0] * contest.StandIn.ErrorScale(size)
        )
        {
            DroppedAfter = IsSettled(sums) ? null : sums.Samples,
        };
    }

    private ComparisonRow RowOf(Entrant entrant, ErrorSums sums, double baseline)
    {
        var standIn = contest.StandIn;
        var mse = sums.Mse(0, 0) * (standIn.ErrorScale(size) * standIn.Expansion * standIn.Expansion);
        var note =
            sums.FailedShare > 0
                ? FormattableString.Invariant(
                    $"{100 * sums.FailedShare:G3}% of samples give no estimate, and are left out: {sums.Failures.Reason?.TrimEnd('.')}"
                )
                : "";
        return new(
            entrant.Name,
            size,
            sums.IsExact && !standIn.IsThinned ? ComparisonRow.Exact : ComparisonRow.Simulated,
            note
        )
        {
            Mse = mse.Value,
            MseStandardError = mse.Error,
            Bias = Math.Abs(sums.Bias) <= 1e-11 * Math.Sqrt(mse.Value) ? 0 : sums.Bias * standIn.Expansion,
            RelativeMse = baseline > 0 ? sums.Losses[0].Value / baseline : double.NaN,
            MeanSize = Math.Round(sums.MeanSize * size / standIn.SizeFor(size), 9),
            FailedShare = sums.FailedShare,
        };
    }

    // A doubtful design keeps its rank only if it is behind the best steady one, or far enough ahead.
    private static List<Standing> WithoutLuck(List<Standing> standings)
    {
        if (standings.Find(standing => standing.IsSteady)?.Loss is not { } steady)
        {
            return standings;
        }

        return standings.ConvertAll(standing =>
            standing is { CanWin: true, Entrant.Doubt: { } doubt }
            && standing.Loss.TiesWith(steady, IndifferenceUnderDepartures)
            && standing.Loss.Value * doubt.Allowance > steady.Value
                ? standing with
                {
                    UnrankedReason = doubt.Reason,
                }
                : standing
        );
    }
}
