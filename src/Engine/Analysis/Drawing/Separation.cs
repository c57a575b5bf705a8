namespace Sampling.Engine.Analysis.Drawing;

/// <summary>Replaces the sites of a sample that are too near others by units of the same stratum. Thread-safe.</summary>
/// <remarks>
/// A replacement is picked in proportion to its probability. Where no gap is left, it may push out a single site, which
/// then needs a replacement itself. That walk fills a frame far more tightly than picking alone.
/// </remarks>
/// <param name="ruler">The distances.</param>
/// <param name="strata">The strata.</param>
/// <param name="probabilities">The design's inclusion probabilities.</param>
internal sealed class Separation(Ruler ruler, Strata strata, ImmutableArray<double> probabilities)
{
    private const int PicksBeforePushing = 60;
    private const int PicksForEachSite = 250;

    private readonly WeightedUnits[] _offers =
    [
        .. strata.Units.Select(units => new WeightedUnits(
            units.Where(unit => !IsCertain(probabilities[unit])),
            probabilities
        )),
    ];

    public static bool IsCertain(double probability) => probability >= 1 - 1e-12;

    /// <summary>The draft with each replacement in the place of the unit that it stands for; null if none was found.</summary>
    public Draft? Apply(Draft draft, RandomSource random)
    {
        var grid = new SiteGrid(ruler);
        Array.ForEach(draft.Kept, grid.Add);
        int[] added = [.. draft.Added];
        int[] reserve = [.. draft.Reserve];
        var movable = Enumerable
            .Range(0, added.Length)
            .Where(place => !IsCertain(probabilities[added[place]]))
            .ToArray();
        foreach (var unit in added.Where(unit => IsCertain(probabilities[unit])))
        {
            grid.Add(unit);
        }

        random.Shuffle<int>(movable);
        var isDone =
            Settle(added, movable, grid, random)
            && Settle(reserve, [.. Enumerable.Range(0, reserve.Length)], grid, random);
        return isDone ? new(draft.Kept, added, reserve) : null;
    }

    /// <summary>Adds the units at some places to the grid, in that order, and replaces those that do not fit.</summary>
    private bool Settle(int[] units, int[] places, SiteGrid grid, RandomSource random)
    {
        Dictionary<int, int> placeOf = [];
        Queue<int> vacant = [];
        List<int> near = [];
        void Put(int place, int unit)
        {
            units[place] = unit;
            placeOf[unit] = place;
            grid.Add(unit);
        }

        foreach (var place in places)
        {
            grid.FindNear(units[place], near);
            if (near.Count == 0)
            {
                Put(place, units[place]);
            }
            else
            {
                vacant.Enqueue(place);
            }
        }

        var misses = 0;
        for (var picks = PicksForEachSite * (places.Length + 5L); picks > 0 && vacant.TryPeek(out var place); picks--)
        {
            var unit = _offers[strata.Of(units[place])].Pick(random);
            grid.FindNear(unit, near);
            if (
                near is [var only]
                && misses >= PicksBeforePushing
                && only != unit
                && placeOf.Remove(only, out var pushed)
            )
            {
                grid.Remove(only);
                vacant.Enqueue(pushed);
                Put(vacant.Dequeue(), unit);
            }
            else if (near.Count == 0)
            {
                Put(vacant.Dequeue(), unit);
                misses = 0;
            }
            else
            {
                misses++;
            }
        }

        return vacant.Count == 0;
    }
}
