namespace Sampling.Composite;

/// <summary>Strata that were cut for an allocation.</summary>
/// <param name="Strata">The strata, from the lowest to the highest within each given stratum.</param>
/// <param name="TakeAll">For each, whether it is to be taken whole whatever its share.</param>
internal sealed record CutStrata(Partition Strata, bool[] TakeAll);

/// <summary>Cuts given strata further, to suit the goal of an allocation.</summary>
/// <remarks>
/// It alternates between pricing the variances for the present strata, and cutting each given stratum for those prices.
/// Its effort and its random numbers depend on the problem alone, so a frame always gets the same strata.
/// </remarks>
internal sealed class BoundarySearch
{
    // Pairs of levels in one column, and cells in several, over all given strata.
    private const double LevelPairs = 1_000_000,
        MostCells = 16_000;

    // Visits to a cell, over all rounds of a search in several columns.
    private const double BoxWork = 3_000_000;

    private readonly DesignContext _context;
    private readonly Partition _given;
    private readonly AllocationGoal _goal;
    private readonly CellTable[] _cells;
    private readonly int _least,
        _most,
        _rounds;
    private readonly bool _isLine;

    /// <param name="context">The frame, and n unless the goal's targets set it.</param>
    /// <param name="given">The strata to cut.</param>
    /// <param name="boundaries">Where they may be cut.</param>
    /// <param name="goal">The goal, with its targets stated.</param>
    /// <param name="minimum">The least sample in a stratum.</param>
    public BoundarySearch(
        DesignContext context,
        Partition given,
        Boundaries boundaries,
        AllocationGoal goal,
        int minimum
    )
    {
        (_context, _given, _goal) = (context, given, goal);
        _least = Math.Max(1, minimum);
        _isLine = boundaries.Columns.Count == 1;
        _most = SetsSize ? boundaries.Strata : Math.Clamp(RequireSize() / _least / given.Count, 1, boundaries.Strata);
        var totals = new TargetTotals(context.Frame, goal.Targets);
        var columns = boundaries.Columns.Select(context.Frame.Numbers).ToList();
        var costs = SetsSize ? Costs(context.Frame, goal.Cost) : null;
        _cells =
        [
            .. given.Units.Select(units => new CellTable(
                units,
                columns,
                MostLevels(units, columns.Count, totals),
                totals,
                costs
            )),
        ];
        var boxRounds = BoxWork / _cells.Sum(cells => cells.Count) / columns.Count / _most / (SetsSize ? 1 : 8);
        _rounds = _isLine ? (SetsSize ? 16 : 4) : (int)Math.Clamp(boxRounds, SetsSize ? 12 : 4, 200);
    }

    private bool SetsSize => _goal.Targets.All(target => target.Cv is not null);

    public CutStrata Run()
    {
        var sets = SetsSize
            ? SizingProblem.Separate([.. _cells.Select(cells => cells.Totals)])
            :
            [
                [.. Enumerable.Range(0, _cells.Length)],
            ];
        var cuts = new Cut[_cells.Length];
        var takeAll = new bool[sets.Count][];
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = _context.Threads,
            CancellationToken = _context.Cancellation,
        };
        Parallel.For(0, sets.Count, parallel, set =>
        {
            var best = Search([.. sets[set].Select(group => _cells[group])]);
            takeAll[set] = best.Appraisal.TakeAll;
            foreach (var (group, cut) in sets[set].Zip(best.Cuts))
            {
                cuts[group] = cut;
            }
        });
        _context.Cancellation.ThrowIfCancellationRequested();
        var strata = Strata(cuts);
        return new(strata, SetsSize ? new bool[strata.Count] : takeAll[0]);
    }

    private static ImmutableArray<double>? Costs(Frame frame, string? column)
    {
        if (column is null)
        {
            return null;
        }

        var costs = frame.Numbers(column);
        var free = costs.IndexOf(costs.Min());
        return costs[free] > 0
            ? costs
            : throw new InputException(
                $"unit '{frame.Id(free)}' needs a positive cost in column '{column}'.",
                frame.Locate(free)
            );
    }

    private int RequireSize() =>
        _context.Size
        ?? throw new InputException([
            new("`boundaries` needs `n` under `draw`, or the allocation 'precision', which finds it.")
            {
                LacksSize = true,
            },
        ]);

    private int MostLevels(ImmutableArray<int> units, int columns, TargetTotals totals)
    {
        var domains = Enumerable
            .Range(0, totals.TargetCount)
            .Max(target => units.Select(unit => totals.TotalOf(target, unit)).Distinct().Count());
        if (_isLine)
        {
            return Math.Max(24, (int)Math.Sqrt(LevelPairs / _given.Count / domains / (SetsSize ? 1 : 16)));
        }

        var cells = Math.Max(400, MostCells / _given.Count);
        var levels = 6;
        while (
            Enumerable.Repeat(levels + 1.0, columns).Aggregate((double)domains, (product, next) => product * next)
            <= cells
        )
        {
            levels++;
        }

        return units.Length <= cells ? units.Length : levels;
    }

    private Candidate Search(CellTable[] groups)
    {
        var random = new RandomSource(0, "boundaries");
        var current = Appraised(groups, Array.ConvertAll(groups, _ => Cut.None));
        var best = current;
        var hasRivalTotals = SetsSize && groups.SelectMany(cells => cells.Totals).Distinct().Count() > 1;
        var steady = hasRivalTotals ? new SteadyPrices(current.Strata, _goal.ResponseRate, _least, _most) : null;
        for (var round = 0; round < _rounds && _most > 1 && !_context.Cancellation.IsCancellationRequested; round++)
        {
            var tariff = steady?.Tariff ?? current.Appraisal.Tariff;
            var proposal = Recut(groups, current.Cuts, SetsSize ? Jittered(tariff, random) : tariff, random);
            steady?.Adjust(proposal.Strata);
            var own = proposal.Appraisal.Tariff;
            var settled = Recut(groups, proposal.Cuts, steady?.Toward(own) ?? own, null);
            current = new[] { current, proposal, settled }.MinBy(candidate => candidate.Appraisal.Guide)!;
            best = new[] { best, proposal, settled }.MinBy(candidate =>
                (candidate.Appraisal.Loss, candidate.Appraisal.Guide)
            )!;
        }

        return best;
    }

    // Whole sizes make the best cuts jump with the prices, so prices nearby are tried too: mostly near, at times far.
    private static Tariff Jittered(Tariff tariff, RandomSource random)
    {
        var seed = (long)random.NextBits();
        var reach = random.NextDouble();
        double Factor(int total) => 1 + (reach * reach * (new RandomSource(seed, "", total).NextDouble() - 0.6));
        return tariff with { PriceOf = total => tariff.PriceOf(total) * Factor(total) };
    }

    private Candidate Recut(CellTable[] groups, Cut[] cuts, Tariff tariff, RandomSource? shake)
    {
        Cut Recut(CellTable cells, Cut cut)
        {
            if (_isLine)
            {
                return LineCutter.Best(cells, tariff, _most);
            }

            var cutter = new BoxCutter(cells, tariff, _most);
            var fresh = cutter.Improved(shake is null ? cut : cutter.Shaken(cut, shake));

            // Among many groups some would always be the worse for a shake, and hide the gains of the rest.
            return groups.Length == 1 || cutter.Charge(fresh) <= cutter.Charge(cut) ? fresh : cut;
        }

        return Appraised(groups, [.. groups.Zip(cuts, Recut)]);
    }

    private Candidate Appraised(CellTable[] groups, Cut[] cuts)
    {
        List<StratumSummary> strata =
        [
            .. groups.Zip(cuts).SelectMany(group => group.First.Summaries(group.Second, _least)),
        ];
        if (SetsSize)
        {
            return new(cuts, strata, Appraisal.ForTargets(strata, _goal.ResponseRate, _least));
        }

        var size = RequireSize();
        return new(
            cuts,
            strata,
            _goal.IsProportional
                ? Appraisal.ForProportional(strata, size, _least)
                : Appraisal.ForNeyman(strata, size, _least)
        );
    }

    private Partition Strata(Cut[] cuts)
    {
        var strata = new int[_given.UnitCount];
        List<string> labels = [];
        foreach (var (group, cells) in _cells.Index())
        {
            foreach (var (place, unit) in cells.Units.Index())
            {
                strata[unit] = labels.Count + cuts[group].StratumOf(cells, cells.CellOf[place]);
            }

            var prefix = _given.Labels[group] is "" ? "" : $"{_given.Labels[group]}/";
            labels.AddRange(Enumerable.Range(1, cuts[group].Strata).Select(number => $"{prefix}{number}"));
        }

        return new(strata, labels);
    }

    private sealed record Candidate(Cut[] Cuts, List<StratumSummary> Strata, Appraisal Appraisal);
}
