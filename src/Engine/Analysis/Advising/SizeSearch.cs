namespace Sampling.Engine.Analysis.Advising;

/// <summary>Finds the least sample size at which a probability strategy reaches a mean squared error.</summary>
/// <remarks>
/// The error of most designs falls as n grows, so they are bisected. A design with few samples, or one that takes only
/// some sizes, can be best at one n and poor at the next, so it is tried at every size below.
/// </remarks>
internal sealed class SizeSearch(Contest contest, double target)
{
    // Bounds the sizes that are tried one by one: each costs a pass over the frame and its samples.
    private const double ScanWork = 2e7;
    private const int Overshoot = 4;

    private readonly int _units = contest.Population.Frame.Count;

    /// <summary>The least size at which the irregular designs were tried.</summary>
    public int ScannedFrom { get; private set; }

    // One unit gives no standard error.
    public int Least => Math.Min(2, _units);

    /// <summary>
    /// The n at which simple random sampling has a given error, from its error at another n, which is proportional to
    /// 1/n − 1/N.
    /// </summary>
    public static double SimpleSize(double error, double simpleError, int size, int units) =>
        1 / ((error / simpleError * ((1.0 / size) - (1.0 / units))) + (1.0 / units));

    public Ranking Run()
    {
        var simple = contest
            .Race(
                1,
                contest
                    .Enter(1, [.. contest.Field.Where(entry => entry.Design.Name == StandardIds.SimpleDesign)])
                    .Entrants
            )
            .Baseline;
        var ranking = contest.Rank(
            simple is null ? _units
            : simple.Row.Mse > 0
                ? Math.Clamp((int)Math.Ceiling(SimpleSize(target, simple.Row.Mse, 1, _units) - 1e-9), Least, _units)
            : Least
        );
        var irregular = Irregular(ranking);

        // The best design at one size need not be the best at a smaller one, so each new size is ranked anew.
        while (
            Contenders(ranking, irregular) is { Count: > 0 } contenders
            && Bisect(contenders, ranking.Size) is var size
            && size < ranking.Size
        )
        {
            ranking = contest.Rank(size);
        }

        ScannedFrom = ranking.Size;
        for (var work = 0.0; ScannedFrom > Least && work < ScanWork; ScannedFrom--)
        {
            work += _units + (contest.Population.IsKnown ? ScannedFrom : (double)ScannedFrom * ScannedFrom);
        }

        return
            Enumerable
                .Range(ScannedFrom, ranking.Size - ScannedFrom)
                .FirstOrDefault(size => Reached(size, irregular, _ => true))
                is > 0
                    and var least
            ? contest.Rank(least)
            : ranking;
    }

    private static List<Entrant> Contenders(Ranking ranking, List<string> irregular) =>
        [
            .. ranking
                .Standings.Where(standing =>
                    standing is { CanWin: true, Entrant.IsProbability: true }
                    && !irregular.Contains(standing.Entrant.Design.Name)
                )
                .Take(3)
                .Select(standing => standing.Entrant),
        ];

    private int Bisect(List<Entrant> contenders, int enough)
    {
        bool Suffices(int size) =>
            Reached(size, [.. contenders.Select(entrant => entrant.Design.Name)], entrant =>
                contenders.Exists(other => other.Name == entrant.Name)
            );
        for (var tooFew = Least - 1; enough - tooFew > 1; )
        {
            var size = (tooFew + enough) / 2;
            (tooFew, enough) = Suffices(size) ? (tooFew, size) : (size, enough);
        }

        // Even a smooth design's error has small steps in it.
        for (var size = enough - 2; size >= Math.Max(Least, enough - Overshoot); size--)
        {
            enough = Suffices(size) ? size : enough;
        }

        return enough;
    }

    private bool Reached(int size, List<string> designs, Func<Entrant, bool> admits) =>
        contest
            .Race(
                size,
                contest
                    .Enter(size, [.. contest.Field.Where(entry => designs.Contains(entry.Design.Name))])
                    .Entrants.FindAll(entrant =>
                        entrant is { IsProbability: true, UnrankedReason: null } && admits(entrant)
                    ),
                target
            )
            .Standings.Any(standing => standing.Finished && standing.Reaches(target));

    private List<string> Irregular(Ranking ranking)
    {
        var sizes = Enumerable.Range(0, 3).Select(step => Math.Max(1, Math.Min(ranking.Size, _units / 2) - step));

        // A design that is searched for under the model is too slow to try at every size.
        bool NeedsModel(Offer<IDesign> design) =>
            !contest.Population.IsKnown
            && ranking.Standings.Any(standing => standing.Entrant.Design.Name == design.Name)
            && FailsWithoutModel(design, ranking.Size);
        var plain = contest.Field.Where(entry => !NeedsModel(entry.Design)).ToList();
        var found = sizes.Select(size => contest.Enter(size, plain)).ToList();
        return
        [
            .. plain
                .Select(entry => entry.Design.Name)
                .Where(name =>
                    found.Exists(at =>
                        at.Entrants.Exists(entrant =>
                            entrant.Design.Name == name && entrant.IsProbability && entrant.Samples <= 4.0 * _units
                        ) || at.Refusals.Exists(refusal => refusal.Name == name && !refusal.IsFault)
                    )
                ),
        ];
    }

    private bool FailsWithoutModel(Offer<IDesign> design, int size)
    {
        try
        {
            design.Component.Value.Prepare(new(contest.Population.Frame, size));
            return false;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return error is NotApplicableException;
        }
    }
}
