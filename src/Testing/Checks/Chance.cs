namespace Sampling.Testing;

/// <summary>
/// Tells a real difference from chance, with a false-alarm rate that holds over a whole family of comparisons.
/// </summary>
internal static class Chance
{
    public const double FalseAlarms = 4e-7;

    /// <summary>
    /// Chernoff's bound on a binomial tail, with Bonferroni's correction. It holds for any number of draws and any
    /// probability, and also where each draw adds a share from 0 to 1 to the hits (Hoeffding 1963).
    /// </summary>
    public static bool Contradicts(double hits, long draws, double probability, int comparisons)
    {
        double seen = hits / draws,
            stated = Math.Clamp(probability, 1e-15, 1 - 1e-15);
        var divergence =
            (seen > 0 ? seen * Math.Log(seen / stated) : 0)
            + (seen < 1 ? (1 - seen) * Math.Log((1 - seen) / (1 - stated)) : 0);
        return !(draws * divergence <= Math.Log(2.0 * comparisons / FalseAlarms));
    }

    /// <summary>
    /// The same for the mean of a quantity, by the empirical Bernstein bound of Audibert, Munos and Szepesvári (2009).
    /// </summary>
    public static bool Contradicts(double sum, double squares, double range, long draws, double mean, int comparisons)
    {
        var seen = sum / draws;
        var level = Math.Log(3.0 * comparisons / FalseAlarms);
        var variance = Math.Max(0, (squares / draws) - (seen * seen));
        return !(
            Math.Abs(seen - mean)
            <= Math.Sqrt(2 * variance * level / draws) + (3 * range * level / draws) + (1e-9 * Math.Abs(mean))
        );
    }

    public static bool Close(double a, double b, double scale = 0) =>
        Math.Abs(a - b) <= 1e-8 * Math.Max(scale, Math.Max(Math.Abs(a), Math.Abs(b)));
}
