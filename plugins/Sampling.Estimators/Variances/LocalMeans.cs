namespace Sampling.Estimators;

/// <summary>Σ (1 − π) · m / (m − 1) · (z − z̄)², where z̄ is the mean over the m units of a row's neighbourhood, itself among them.</summary>
internal sealed class LocalMeans(Space space, int neighbours)
{
    public const int DefaultNeighbours = 3;

    public double Variance(RandomRows rows)
    {
        var wanted = Math.Min(neighbours, rows.Count - 1);
        var distances = new double[rows.Count];
        Span<double> nearest = stackalloc double[wanted];
        var sum = 0.0;
        for (var row = 0; row < rows.Count; row++)
        {
            Measure(rows.Units, row, distances);
            var radius = Smallest(distances, nearest);
            double gaps = 0, found = 0;
            for (var other = 0; other < distances.Length; other++)
            {
                if (distances[other] <= radius)
                {
                    gaps += rows.Terms[row] - rows.Terms[other];
                    found++;
                }
            }

            sum += (1 - rows.Probabilities[row]) * gaps * gaps / (found * (found + 1));
        }

        return sum;
    }

    private void Measure(ReadOnlySpan<int> units, int row, Span<double> distances)
    {
        var flat = space as EuclideanSpace;
        for (var other = 0; other < units.Length; other++)
        {
            distances[other] = flat?.SquaredChord(units[row], units[other]) ?? space.Between(units[row], units[other]);
        }

        distances[row] = double.PositiveInfinity;
    }

    /// <summary>Fills <paramref name="nearest"/> with the smallest distances, ascending, and gives the last.</summary>
    private static double Smallest(ReadOnlySpan<double> distances, Span<double> nearest)
    {
        nearest.Fill(double.PositiveInfinity);
        foreach (var distance in distances)
        {
            if (distance < nearest[^1])
            {
                var place = nearest.Length - 1;
                for (; place > 0 && nearest[place - 1] > distance; place--)
                {
                    nearest[place] = nearest[place - 1];
                }

                nearest[place] = distance;
            }
        }

        return nearest[^1];
    }
}
