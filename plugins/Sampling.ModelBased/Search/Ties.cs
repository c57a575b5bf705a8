namespace Sampling.ModelBased;

/// <summary>Orders samples so that the last bits of their scores cannot.</summary>
internal static class Ties
{
    /// <summary>The <see cref="Criterion.TieTolerance"/> of a search with stable ties.</summary>
    public const double OfMoves = 1e-10;

    /// <summary>The items in groups of nearly equal score, the greatest first, and within a group by their units.</summary>
    /// <param name="items">The items.</param>
    /// <param name="score">An item's score, which is not negative.</param>
    /// <param name="units">An item's units, in ascending order.</param>
    /// <param name="tolerance">The share by which a score may fall short of the one before it, and still tie.</param>
    public static List<List<T>> Descending<T>(
        IEnumerable<T> items,
        Func<T, double> score,
        Func<T, int[]> units,
        double tolerance
    )
    {
        var groups = new List<List<T>>();
        foreach (var item in items.OrderByDescending(score))
        {
            if (groups.Count == 0 || score(item) < score(groups[^1][^1]) * (1 - tolerance))
            {
                groups.Add([]);
            }

            groups[^1].Add(item);
        }

        groups.ForEach(group => group.Sort((one, other) => units(other).AsSpan().SequenceCompareTo(units(one))));
        return groups;
    }
}
