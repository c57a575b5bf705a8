namespace Sampling.Composite;

/// <summary>The estimate as the variance estimator of one stratum or stage sees it.</summary>
internal static class PartEstimate
{
    /// <param name="whole">The estimate from the whole sample.</param>
    /// <param name="terms">The contribution of each of the part's rows.</param>
    /// <param name="rowsOf">The rows of the whole sample that one of the part's rows stands for.</param>
    /// <param name="scale">The factor by which the terms have been scaled.</param>
    public static PointEstimate Of(
        PointEstimate whole,
        ImmutableArray<double> terms,
        Func<int, IEnumerable<int>> rowsOf,
        double scale = 1
    )
    {
        var total = terms.Sum();
        double Repeat(ImmutableArray<double> factors)
        {
            var all = new double[whole.Contributions.Length];
            Array.Fill(all, 1);
            for (var place = 0; place < factors.Length; place++)
            {
                foreach (var row in rowsOf(place))
                {
                    all[row] = factors[place];
                }
            }

            return total + (scale * (whole.Repeat!(all.Freeze()) - whole.Total));
        }

        var inDomain = whole.RowsInDomain is { } rows
            ? Enumerable.Range(0, terms.Length).Where(place => rowsOf(place).Any(row => rows.BinarySearch(row) >= 0))
            : null;
        return new(total, terms)
        {
            Repeat = whole.Repeat is null ? null : Repeat,
            RowsInDomain = inDomain?.ToImmutableArray(),
        };
    }
}
