using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>The standings at one sample size, least error first, with what could not be ranked.</summary>
internal sealed record Ranking(int Size, IReadOnlyList<Standing> Standings, IReadOnlyList<Refusal> Refusals)
{
    public Standing? Baseline =>
        Standings.FirstOrDefault(standing => standing.Entrant.Name == StandardIds.SimpleDesign);

    /// <summary>The strategy with the least error of its kind, and those that tie with it.</summary>
    public List<Standing> Leaders(bool probability)
    {
        var rivals = Standings
            .Where(standing => standing.Finished && standing.Entrant.IsProbability == probability)
            .ToList();
        return rivals.FindAll(standing => standing.Row.TiesWith(rivals[0].Row));
    }
}

/// <summary>Ranks strategies on one population, simulating each only until it is clearly beaten.</summary>
internal sealed class Contest(Population population, Catalogue catalogue, AdviceRequest request)
{
    // A strategy that is truly the best falls this many standard errors behind about once in a thousand looks.
    private const double DropAfterStandardErrors = 3;

    // The relative standard error at which a simulation stops. Under a model few samples reach it.
    private const double Enough = 0.005;

    private readonly Pairing _pairing = new(population, catalogue, request);

    public Population Population => population;

    public Catalogue Catalogue => catalogue;

    /// <summary>The most samples for one strategy. A draw takes time in proportion to the frame.</summary>
    public int Replicates { get; } = request.Replicates ?? Math.Clamp(20_000_000 / population.Frame.Count, 50, 10_000);

    /// <summary>Every design that can be tried, with the user's strategy if it is one.</summary>
    public IReadOnlyList<(Offer<IDesign> Design, Strategy? Given)> Field { get; } =
    [
        .. catalogue
            .Designs.Where(design =>
                request.Strategies.Any(given => given.Name == design.Name) != true
                || design.Name == StandardIds.SimpleDesign
            )
            .Select(design => (design, (Strategy?)null)),
        .. request
            .Strategies.Where(given => given.Name != StandardIds.SimpleDesign)
            .Select(given => (new Offer<IDesign>(given.Name, given.Design, given.Design.Resolved), given)),
    ];

    /// <summary>Ranks all that apply at a size.</summary>
    public Ranking Rank(int size, Func<Entrant, bool>? admits = null)
    {
        var (entrants, refusals) = Enter(size, Field);
        if (population.IsKnown)
        {
            // One sample's error on one column is luck.
            refusals.AddRange(
                entrants
                    .Where(entrant => !entrant.IsProbability)
                    .Select(entrant => entrant.Design.Name)
                    .Distinct()
                    .Select(name => new Refusal(
                        name,
                        "it gives some units no chance of selection, so it is judged only under a model."
                    ))
            );
            entrants.RemoveAll(entrant => !entrant.IsProbability);
        }

        var ranking = Race(size, entrants.FindAll(entrant => admits?.Invoke(entrant) != false));
        return ranking with { Refusals = [.. ranking.Refusals, .. refusals, .. catalogue.Unusable] };
    }

    /// <summary>Pairs designs with their estimators. A design that fails is refused, and the rest go on.</summary>
    public (List<Entrant> Entrants, List<Refusal> Refusals) Enter(
        int size,
        IReadOnlyList<(Offer<IDesign> Design, Strategy? Given)> designs
    )
    {
        var (entrants, refusals) = (new List<Entrant>[designs.Count], new Refusal?[designs.Count]);
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = request.Threads,
            CancellationToken = request.Cancellation,
        };
        Parallel.For(0, designs.Count, parallel, index =>
        {
            var (design, given) = designs[index];
            entrants[index] = [];
            refusals[index] = Attempt(design.Name, design.Component.Info, () =>
                entrants[index] = _pairing.Of(design, size, given)
            );
        });
        return ([.. entrants.SelectMany(list => list)], [.. refusals.OfType<Refusal>()]);
    }

    /// <param name="size">The sample size.</param>
    /// <param name="entrants">The strategies.</param>
    /// <param name="target">
    /// An error that must be reached. A strategy that clearly misses it is dropped, even if it leads.
    /// </param>
    public Ranking Race(int size, IReadOnlyList<Entrant> entrants, double target = double.PositiveInfinity)
    {
        var running = entrants.Select(entrant => (Entrant: entrant, Trial: new Trial(entrant.Strategy, size))).ToList();
        var (standings, refusals) = (new List<Standing>(), new List<Refusal>());
        var replicates = population.IsKnown ? Math.Clamp(Replicates / 40, 20, 250) : 20;
        for (var last = false; !last; replicates = (int)Math.Min(4L * replicates, Replicates))
        {
            last = replicates == Replicates;
            var round = new List<Standing>();
            foreach (var (index, outcome) in Run(population, running, replicates, new(request.Seed)).Index())
            {
                refusals.AddRange(outcome.Refusal is null ? [] : [outcome.Refusal]);
                round.AddRange(outcome.Row is null ? [] : [new(running[index].Entrant, outcome.Row)]);
            }

            var leaders = standings
                .Concat(round)
                .Where(standing => standing.IsSteady)
                .GroupBy(standing => standing.Entrant.IsProbability)
                .ToDictionary(kind => kind.Key, kind => kind.MinBy(standing => standing.Row.Mse)!.Row);
            bool Beaten(Standing standing) =>
                (standing.Row.Mse - (DropAfterStandardErrors * standing.Row.MseStandardError))
                    * standing.Entrant.Allowance
                    > target
                || (
                    leaders.GetValueOrDefault(standing.Entrant.IsProbability) is { } leader
                    && standing.Row.Mse - leader.Mse
                        > DropAfterStandardErrors * double.Hypot(standing.Row.MseStandardError, leader.MseStandardError)
                );
            var open = round.FindAll(standing => !last && standing.Row.MseStandardError > Enough * standing.Row.Mse);
            standings.AddRange(round.Except(open));
            standings.AddRange(open.Where(Beaten).Select(standing => standing with { DroppedAfter = replicates }));
            running.RemoveAll(entry =>
                !open.Exists(standing => ReferenceEquals(standing.Entrant, entry.Entrant) && !Beaten(standing))
            );
        }

        if (standings.Where(standing => standing.IsSteady).MinBy(standing => standing.Row.Mse)?.Row is { } steady)
        {
            standings = standings.ConvertAll(standing =>
                standing is { CanWin: true, Entrant.Allowance: > 1, Row: var row }
                && (row.Mse < steady.Mse || row.TiesWith(steady))
                && row.Mse * standing.Entrant.Allowance > steady.Mse
                    ? standing with
                    {
                        Entrant = standing.Entrant with
                        {
                            UnrankedReason =
                                "it has so few different samples that its advantage on "
                                + $"{population.Variable} may be luck",
                        },
                    }
                    : standing
            );
        }

        var baseline = standings.Find(standing => standing.Entrant.Name == StandardIds.SimpleDesign)?.Row.Mse;
        return new(
            size,
            [
                .. standings
                    .Select(standing =>
                        baseline > 0
                            ? standing with
                            {
                                Row = standing.Row with { RelativeMse = standing.Row.Mse / baseline.Value },
                            }
                            : standing
                    )
                    .OrderBy(standing => standing.Row.Mse),
            ],
            refusals
        );
    }

    /// <summary>
    /// A row for each entrant on any population of this frame, or null where it fails. Designs and estimators still
    /// assume this contest's model.
    /// </summary>
    public ComparisonRow?[] Measure(
        Population truth,
        int size,
        IReadOnlyList<Entrant> entrants,
        int replicates,
        ComparisonSettings settings
    ) =>
        [
            .. Run(
                    truth,
                    [
                        .. entrants.Select(entrant =>
                            (
                                entrant,
                                new Trial(
                                    truth == population
                                        ? entrant.Strategy
                                        : entrant.Strategy with
                                        {
                                            Model = population.Model,
                                        },
                                    size
                                )
                            )
                        ),
                    ],
                    replicates,
                    settings
                )
                .Select(outcome => outcome.Row),
        ];

    private List<(ComparisonRow? Row, Refusal? Refusal)> Run(
        Population truth,
        List<(Entrant Entrant, Trial Trial)> running,
        int count,
        ComparisonSettings settings
    )
    {
        var replicates = new Replicates(count, count);
        var comparer = new Comparer(truth, settings with { Thrifty = true }, request.Components)
        {
            Threads = request.Threads,
            Progress = done => request.OnProgress?.Invoke("Trying designs", done),
        };
        Refusal? Complete(IEnumerable<Trial> trials, Entrant blamed) =>
            Attempt(blamed.Name, blamed.Design.Component.Info, () =>
                comparer.Run([.. trials], replicates, request.Cancellation)
            );

        // Finished work is kept, so after a failure each strategy is completed alone to find whose it was.
        var failed =
            running.Count > 0 && Complete(running.Select(entry => entry.Trial), running[0].Entrant) is not null;
        return running.ConvertAll<(ComparisonRow?, Refusal?)>(entry =>
            failed && Complete([entry.Trial], entry.Entrant) is { } refusal ? (null, refusal)
            : ComparisonRow.Of([entry.Trial], replicates, Statistic.Total, null)[0] is var row
            && row.Method == ComparisonRow.NotApplicable
                ? (null, new(row.Strategy, row.Note))
            : (row with { RelativeMse = double.NaN }, null)
        );
    }

    private Refusal? Attempt(string name, ComponentInfo suspect, Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (InputException error)
        {
            return new(name, error.Problems[0].Message);
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return new(
                name,
                (
                    error as PluginException
                    ?? request.Components.Registry.Blame(error)
                    ?? suspect.Blame($"failed with {PluginException.Describe(error)}")
                ).Message,
                IsFault: true
            );
        }
    }
}
