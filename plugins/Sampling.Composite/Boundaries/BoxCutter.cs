using System.Runtime.CompilerServices;

namespace Sampling.Composite;

/// <summary>Improves cuts in several columns by moving one at a time to its best place.</summary>
/// <param name="cells">The cells.</param>
/// <param name="tariff">The prices.</param>
/// <param name="most">The most strata.</param>
internal sealed class BoxCutter(CellTable cells, Tariff tariff, int most)
{
    private const int MostPasses = 5;

    private readonly Pool[] _pools = [.. Enumerable.Range(0, most + 1).Select(_ => new Pool(cells, tariff))];
    private readonly double[] _charges = new double[most + 1];
    private readonly int[] _upperStrata = new int[cells.Count];
    private readonly int[] _lowerStrata = new int[cells.Count];

    /// <summary>The cuts, with as many added as pay, and each moved while that pays.</summary>
    public Cut Improved(Cut cuts)
    {
        while (cuts.Strata < most && Extended(cuts) is { } extended)
        {
            cuts = extended;
        }

        for (var pass = 0; pass < MostPasses; pass++)
        {
            var moved = Moved(cuts, cells.Ordered);
            if (moved == cuts)
            {
                break;
            }

            cuts = moved;
        }

        return cuts;
    }

    /// <summary>The cuts with some taken out, and some put in at random, to leave a local optimum.</summary>
    public Cut Shaken(Cut cuts, RandomSource random)
    {
        cuts = cuts.Without(random.Next(Math.Max(1, cuts.Strata - 1)));
        for (var added = 1 + random.Next(most); added > 0 && cuts.Strata < most; added--)
        {
            var stratum = random.Next(cuts.Strata);
            var column = random.Next(cells.Levels.Length);
            var members = Array.FindAll(cells.Ordered[column], cell => cuts.StratumOf(cells, cell) == stratum);
            var level = cells.Levels[column][members[random.Next(members.Length)]];
            var divided = cuts.Within(stratum, new(column, level, Cut.None, Cut.None));
            cuts = double.IsFinite(Charge(divided)) ? divided : cuts;
        }

        return cuts;
    }

    public double Charge(Cut cuts) => Charge(cuts, cells.Ordered[0]);

    private double Charge(Cut cuts, int[] members)
    {
        Array.ForEach(_pools, pool => pool.Clear());
        foreach (var cell in members)
        {
            _pools[cuts.StratumOf(cells, cell)].Add(cell);
        }

        return _pools.Take(cuts.Strata).Sum(pool => pool.Charge);
    }

    // The cuts with the one more that saves most, or null if none saves.
    private Cut? Extended(Cut cuts)
    {
        Cut? best = null;
        var bestSaving = 0.0;
        for (var stratum = 0; stratum < cuts.Strata; stratum++)
        {
            var members = Among(cells.Ordered, cell => cuts.StratumOf(cells, cell) == stratum);
            var whole = Charge(Cut.None, members[0]);
            var (cut, charge) = BestPlace(Cut.None, Cut.None, members);
            if (whole - charge > bestSaving)
            {
                best = cuts.Within(stratum, cut!);
                bestSaving = whole - charge;
            }
        }

        return best;
    }

    private Cut Moved(Cut cuts, int[][] members)
    {
        if (cuts is not { Lower: { } lower, Upper: { } upper })
        {
            return cuts;
        }

        var cut = BestPlace(lower, upper, members).Cut ?? cuts;
        var levels = cells.Levels[cut.Column];
        Cut Side(Cut side, bool isUpper) =>
            side.Strata == 1 ? side : Moved(side, Among(members, cell => levels[cell] > cut.Level == isUpper));
        return new(cut.Column, cut.Level, Side(lower, false), Side(upper, true));
    }

    private static int[][] Among(int[][] ordered, Predicate<int> belongs) =>
        Array.ConvertAll(ordered, order => Array.FindAll(order, belongs));

    // Sweeps each column, passing cells from the upper side's boxes to the lower side's.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Cut? Cut, double Charge) BestPlace(Cut lower, Cut upper, int[][] members)
    {
        foreach (var cell in members[0])
        {
            _lowerStrata[cell] = lower.StratumOf(cells, cell);
            _upperStrata[cell] = lower.Strata + upper.StratumOf(cells, cell);
        }

        var charges = _charges.AsSpan(0, lower.Strata + upper.Strata);
        var best = (Column: -1, Level: 0, Charge: double.PositiveInfinity);
        for (var column = 0; column < members.Length; column++)
        {
            var (order, levels) = (members[column], cells.Levels[column]);
            StartSweep(order, charges);
            for (var rank = 0; rank + 1 < order.Length; rank++)
            {
                var cell = order[rank];
                var (from, to) = (_upperStrata[cell], _lowerStrata[cell]);
                _pools[from].Remove(cell);
                _pools[to].Add(cell);
                charges[from] = _pools[from].Charge;
                charges[to] = _pools[to].Charge;
                if (levels[cell] < levels[order[rank + 1]] && Sum(charges) is var charge && charge < best.Charge)
                {
                    best = (column, levels[cell], charge);
                }
            }
        }

        return (best.Column < 0 ? null : new(best.Column, best.Level, lower, upper), best.Charge);
    }

    private void StartSweep(int[] members, Span<double> charges)
    {
        Array.ForEach(_pools, pool => pool.Clear());
        foreach (var cell in members)
        {
            _pools[_upperStrata[cell]].Add(cell);
        }

        for (var stratum = 0; stratum < charges.Length; stratum++)
        {
            charges[stratum] = _pools[stratum].Charge;
        }
    }

    private static double Sum(ReadOnlySpan<double> charges)
    {
        var sum = 0.0;
        foreach (var charge in charges)
        {
            sum += charge;
        }

        return sum;
    }
}
