namespace Sampling.Engine.Analysis.Drawing;

/// <summary>What a minimum distance does to a design's inclusion probabilities, as a simulation finds it.</summary>
/// <remarks>
/// Each planned probability is multiplied by how often the unit is in a sample after the replacements, over how often
/// before them (after Fattorini 2006). Most of the chance in the two counts cancels. Where a unit is drawn too seldom for
/// that, it shares its counts with units of its stratum that are about as crowded as it is, since crowding decides how
/// often a site is replaced. The simulation has a seed of its own, so the probabilities belong to the design alone.
/// </remarks>
/// <param name="Probabilities">Each unit's inclusion probability.</param>
/// <param name="Draws">The number of simulated samples.</param>
/// <param name="Replaced">The share of sites that are replaced.</param>
/// <param name="Least">The least factor by which a probability changes, of those that stay above 0.</param>
/// <param name="Most">The greatest such factor.</param>
/// <param name="Error">About the relative standard error of a probability.</param>
internal sealed record SpacingCorrection(
    ImmutableArray<double> Probabilities,
    int Draws,
    double Replaced,
    double Least,
    double Most,
    double Error
)
{
    private const int PooledCount = 1000;
    private const int ProbesForEachSite = 60;

    /// <summary>The correction, or null if the distance is met too seldom to find one.</summary>
    public static SpacingCorrection? Estimate(
        ISampler design,
        Separation separation,
        Ruler ruler,
        Strata strata,
        DesignContext context
    )
    {
        var planned = design.ExpectedCounts()!.Value;
        if (SpacingCounts.Simulate(design, separation, context) is not { } counts)
        {
            return null;
        }

        var crowding = Crowding(planned, ruler);
        var poolSize = Math.Min(PooledCount, counts.Before.Sum() / 10);
        var corrected = planned.Select(probability => Separation.IsCertain(probability) ? probability : 0).ToArray();
        List<double> pools = [];
        foreach (var units in strata.Units)
        {
            int[] open = [.. units.Where(unit => planned[unit] > 0 && corrected[unit] == 0)];
            int[] possible = [.. open.Where(unit => double.IsFinite(crowding[unit])).OrderBy(unit => crowding[unit])];
            foreach (var pool in Pools(possible, counts.Before, poolSize))
            {
                var before = pool.Sum(unit => counts.Before[unit]);
                var factor = (pool.Sum(unit => counts.After[unit]) + 1) / (before + 1);
                pool.ForEach(unit => corrected[unit] = planned[unit] * factor);
                pools.Add(before);
            }

            Rescale(corrected, possible, open.Sum(unit => planned[unit]));
        }

        var factors = Enumerable
            .Range(0, corrected.Length)
            .Where(unit => corrected[unit] > 0)
            .Select(unit => corrected[unit] / planned[unit])
            .ToList();
        var error = Math.Sqrt(2 * counts.Replaced / Math.Max(1, pools.DefaultIfEmpty().Average()));
        return new(corrected.Freeze(), counts.Draws, counts.Replaced, factors.Min(), factors.Max(), error);
    }

    // A stratum keeps its size. Only a unit that the design makes certain is so.
    private static void Rescale(double[] probabilities, int[] units, double total)
    {
        var scale = total / units.Sum(unit => probabilities[unit]);
        Array.ForEach(units, unit => probabilities[unit] = Math.Min(1 - 1e-6, scale * probabilities[unit]));
    }

    private static List<List<int>> Pools(int[] units, double[] counts, double size)
    {
        List<List<int>> pools =
        [
            [],
        ];
        var filled = 0.0;
        foreach (var unit in units)
        {
            if (filled >= size)
            {
                pools.Add([]);
                filled = 0;
            }

            pools[^1].Add(unit);
            filled += counts[unit];
        }

        if (pools.Count > 1 && filled < size / 2)
        {
            pools[^2].AddRange(pools[^1]);
            pools.RemoveAt(pools.Count - 1);
        }

        return pools;
    }

    /// <summary>
    /// For each unit, the expected number of other sites that are too near it. It is infinite beside a certain site.
    /// </summary>
    private static double[] Crowding(ImmutableArray<double> planned, Ruler ruler)
    {
        var weights = ProbeWeights(planned);
        var grid = new SiteGrid(ruler);
        foreach (var unit in Enumerable.Range(0, weights.Length).Where(unit => weights[unit] > 0))
        {
            grid.Add(unit);
        }

        var crowding = new double[planned.Length];
        List<int> near = [];
        for (var unit = 0; unit < crowding.Length; unit++)
        {
            grid.FindNear(unit, near);
            foreach (var other in near)
            {
                crowding[unit] += other == unit ? 0 : weights[other];
            }
        }

        return crowding;
    }

    // A large frame is thinned to some units for each site, which stand for the rest.
    private static double[] ProbeWeights(ImmutableArray<double> planned)
    {
        const double GoldenRatio = 0.6180339887498949;
        var total = planned.Sum();
        var least = Math.Min(1.0 / ProbesForEachSite, total / 20_000);
        var weights = new double[planned.Length];
        for (var unit = 0; unit < weights.Length; unit++)
        {
            var isKept = unit * GoldenRatio % 1 < planned[unit] / least;
            weights[unit] = isKept ? Math.Max(least, planned[unit]) : 0;
            if (Separation.IsCertain(planned[unit]))
            {
                weights[unit] = double.PositiveInfinity;
            }
        }

        return weights;
    }
}
