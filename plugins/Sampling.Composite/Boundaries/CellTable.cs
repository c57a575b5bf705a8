namespace Sampling.Composite;

/// <summary>
/// The units of one given stratum, gathered into cells that no cut divides. A search visits cells, however many units
/// they hold.
/// </summary>
/// <remarks>The units of a cell share their level in every column, and their domain in every target.</remarks>
internal sealed class CellTable
{
    /// <param name="units">The units.</param>
    /// <param name="columns">The columns to cut.</param>
    /// <param name="mostLevels">The most levels in one column.</param>
    /// <param name="totals">The totals that matter.</param>
    /// <param name="costs">Each unit's cost, or null for 1.</param>
    public CellTable(
        ImmutableArray<int> units,
        IReadOnlyList<ImmutableArray<double>> columns,
        int mostLevels,
        TargetTotals totals,
        ImmutableArray<double>? costs
    )
    {
        Units = units;
        Targets = totals.TargetCount;
        int[][] levels = [.. columns.Select(column => LevelsOf([.. units.Select(unit => column[unit])], mostLevels))];
        int[][] domains =
        [
            .. Enumerable
                .Range(0, Targets)
                .Select(target => units.Select(unit => totals.TotalOf(target, unit)).ToArray()),
        ];
        CellOf = levels.Concat(domains).Aggregate(new int[units.Length], Refined);
        Totals = [.. domains.SelectMany(domain => domain.Distinct()).Order()];
        Count = CellOf.Max() + 1;
        Levels = Array.ConvertAll(levels, _ => new int[Count]);
        Sizes = new int[Count];
        Costs = new double[Count];
        Sums = new CellSums[Count * Targets];

        // Where every unit is in one domain a shift changes no variance, and keeps an offset from costing digits.
        double[] origins =
        [
            .. domains.Select(
                (domain, target) => domain.AsSpan().ContainsAnyExcept(domain[0]) ? 0 : totals.Scaled(target, units[0])
            ),
        ];
        foreach (var (place, unit) in units.Index())
        {
            var cell = CellOf[place];
            Sizes[cell]++;
            Costs[cell] += costs?[unit] ?? 1;
            for (var column = 0; column < levels.Length; column++)
            {
                Levels[column][cell] = levels[column][place];
            }

            for (var target = 0; target < Targets; target++)
            {
                var value = totals.Scaled(target, unit) - origins[target];
                ref var sums = ref Sums[(cell * Targets) + target];
                sums = new(
                    Array.BinarySearch(Totals, domains[target][place]),
                    sums.Sum + value,
                    sums.Squares + (value * value)
                );
            }
        }

        Ordered = Array.ConvertAll(Levels, level => Enumerable.Range(0, Count).OrderBy(cell => level[cell]).ToArray());
    }

    public ImmutableArray<int> Units { get; }

    public int Count { get; }

    public int Targets { get; }

    /// <summary>The cell of each of <see cref="Units"/>.</summary>
    public int[] CellOf { get; }

    /// <summary>The totals that these units count towards.</summary>
    public int[] Totals { get; }

    /// <summary>For each column, the level of each cell.</summary>
    public int[][] Levels { get; }

    /// <summary>For each column, the cells in its order.</summary>
    public int[][] Ordered { get; }

    public int[] Sizes { get; }

    public double[] Costs { get; }

    /// <summary>For each cell in turn, its sums for each target.</summary>
    public CellSums[] Sums { get; }

    /// <summary>The strata of a cutting, as sizing sees them.</summary>
    public IEnumerable<StratumSummary> Summaries(Cut cutting, int least)
    {
        var free = new Tariff(_ => 0, 1, least);
        var pools = Enumerable.Range(0, cutting.Strata).Select(_ => new Pool(this, free)).ToList();
        var squares = pools.ConvertAll(_ => new double[Totals.Length]);
        for (var cell = 0; cell < Count; cell++)
        {
            var stratum = cutting.StratumOf(this, cell);
            pools[stratum].Add(cell);
            foreach (var sums in Sums.AsSpan(cell * Targets, Targets))
            {
                squares[stratum][sums.Total] += sums.Squares;
            }
        }

        return pools.Zip(squares, (pool, own) => pool.Summary(own));
    }

    // Half the levels go to equal counts, and half to equal steps of Σ√gap, which is the cumulative root frequency of
    // Dalenius and Hodges (1959). A long tail so keeps its detail.
    private static int[] LevelsOf(double[] values, int most)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        int[] steps = [.. Enumerable.Range(1, sorted.Length - 1).Where(rank => sorted[rank] > sorted[rank - 1])];
        double RootGap(int rank) => Math.Sqrt(sorted[rank] - sorted[rank - 1]);
        var allRoots = steps.Sum(RootGap);
        List<double> starts = [];
        var roots = 0.0;
        var reached = 0;
        foreach (var rank in steps)
        {
            roots += RootGap(rank);
            var level = (int)((most - 1) * ((roots / allRoots) + ((double)rank / sorted.Length)) / 2);
            if (steps.Length < most || level > reached)
            {
                starts.Add(sorted[rank]);
                reached = level;
            }
        }

        return Array.ConvertAll(values, value => starts.BinarySearch(value) is var at && at >= 0 ? at + 1 : ~at);
    }

    // Numbers the pairs of an old code and a new key in their order, so that the order of the rows leaves no trace.
    private static int[] Refined(int[] codes, int[] keys)
    {
        long[] pairs = [.. codes.Zip(keys, (code, key) => ((long)code << 32) + key)];
        long[] distinct = [.. pairs.Distinct().Order()];
        return Array.ConvertAll(pairs, pair => Array.BinarySearch(distinct, pair));
    }
}

/// <summary>A cell's sums for one target.</summary>
/// <param name="Total">The place of its total in <see cref="CellTable.Totals"/>.</param>
/// <param name="Sum">The sum of its scaled values.</param>
/// <param name="Squares">The sum of their squares.</param>
internal readonly record struct CellSums(int Total, double Sum, double Squares);
