namespace Sampling.ModelBased;

/// <summary>The units ranked by the size of their entries in one eigenvector.</summary>
internal sealed class Loadings(double[] vector)
{
    // The mirror-image entries of a stationary series are equal, but are computed only to about this accuracy.
    private readonly double _tolerance = 1e-8 * vector.Max(Math.Abs);
    private readonly int[] _ranked =
    [
        .. Enumerable.Range(0, vector.Length).OrderByDescending(unit => Math.Abs(vector[unit])),
    ];

    public int Sign(int unit) => Math.Abs(vector[unit]) > _tolerance ? Math.Sign(vector[unit]) : 0;

    /// <summary>
    /// The first <paramref name="count"/> eligible units and any that tie with the last, in frame order.
    /// </summary>
    public int[] Largest(Func<int, bool> eligible, int count = 1)
    {
        var (found, least) = (new List<int>(), 0.0);
        foreach (var unit in _ranked)
        {
            if (Math.Abs(vector[unit]) < least)
            {
                break;
            }

            if (eligible(unit))
            {
                found.Add(unit);
                least = found.Count == count ? Math.Abs(vector[unit]) - _tolerance : least;
            }
        }

        found.Sort();
        return [.. found];
    }
}
