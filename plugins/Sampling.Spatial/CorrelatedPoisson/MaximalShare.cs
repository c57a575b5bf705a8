namespace Sampling.Spatial;

/// <summary>The arithmetic of maximal weights (Grafström 2012, section 3.1).</summary>
internal static class MaximalShare
{
    /// <summary>
    /// Weights that sum to this are complete. Three thirds should not send a crumb of weight to the next ring.
    /// </summary>
    public const double Full = 1 - (1.0 / (1L << 40));

    /// <summary>Turns upper bounds into maximal weights, in place.</summary>
    /// <param name="keys">The neighbours' distances, ascending.</param>
    /// <param name="bounds">Their upper bounds.</param>
    /// <returns>The key at which the weights reach 1, or the greatest double if they do not.</returns>
    public static double Cut(ReadOnlySpan<double> keys, Span<double> bounds)
    {
        var sum = 0.0;
        for (int start = 0, end = 0; start < keys.Length; start = end)
        {
            var inside = sum;
            do
            {
                sum += bounds[end++];
            } while (end < keys.Length && keys[end] == keys[start]);

            if (sum >= Full)
            {
                var level = Level(bounds[start..end], 1 - inside);
                foreach (ref var bound in bounds[start..end])
                {
                    bound = Math.Min(bound, level);
                }

                bounds[end..].Clear();
                return keys[start];
            }
        }

        return double.MaxValue;
    }

    /// <summary>
    /// The equal share of a weight among tied units, where those with a lower bound take only that (Example 1).
    /// </summary>
    /// <remarks>
    /// It does not depend on their order. It is at least the greatest bound if they cannot take the whole weight.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Level(ReadOnlySpan<double> bounds, double weight)
    {
        var (level, capped) = (weight / bounds.Length, 0);
        while (true)
        {
            var (taken, count) = (0.0, 0);
            foreach (var bound in bounds)
            {
                var below = bound < level ? 1 : 0;
                taken += below * bound;
                count += below;
            }

            if (count <= capped || count == bounds.Length)
            {
                return level;
            }

            (level, capped) = ((weight - taken) / (bounds.Length - count), count);
        }
    }
}
