using Sampling.Numerics.Neighbours;

namespace Sampling.Estimators;

/// <summary>
/// Σ (1 − π) · m / (m − 1) · (z − z̄)², where z̄ is the mean over the m units of a row's neighbourhood, itself among
/// them.
/// </summary>
internal sealed class LocalMeans(Space space, int neighbours)
{
    public const int DefaultNeighbours = 3;

    /// <summary>Distances on a grid with a decimal spacing tie only to within rounding.</summary>
    private const double Tie = 1e-9;

    public double Variance(RandomRows rows)
    {
        var search = new NeighbourSearch(space.Subset([.. rows.Units]));
        var sum = 0.0;
        for (var row = 0; row < rows.Count; row++)
        {
            var near = search.Nearest(row, neighbours, Tie);
            var gaps = 0.0;
            foreach (var other in near)
            {
                gaps += rows.Terms[row] - rows.Terms[other.Unit];
            }

            sum += (1 - rows.Probabilities[row]) * gaps * gaps / (near.Length * (near.Length + 1.0));
        }

        return sum;
    }

    public void AddSquares(RandomRows rows, SquareSum squares)
    {
        var search = new NeighbourSearch(space.Subset([.. rows.Units]));
        for (var row = 0; row < rows.Count; row++)
        {
            var near = search.Nearest(row, neighbours, Tie);
            squares.Begin((1 - rows.Probabilities[row]) / (near.Length * (near.Length + 1.0)));
            squares.Add(row, near.Length);
            foreach (var other in near)
            {
                squares.Add(other.Unit, -1);
            }
        }
    }
}
