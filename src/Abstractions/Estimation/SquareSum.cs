namespace Sampling;

/// <summary>
/// A prepared variance estimator that can write its formula as a sum of squares, each of a few rows or of one stratum.
/// </summary>
/// <remarks>Many small domains of a large sample then cost one pass in all, rather than one each.</remarks>
public interface IQuadraticVariance
{
    /// <summary>Writes the formula for one sample. False if it has no such form there.</summary>
    bool TryAddSquares(Sample sample, SquareSum squares);
}

/// <summary>Collects a formula Σ coefficient · (Σ factor · z)² in the contributions z of a sample's rows.</summary>
public abstract class SquareSum
{
    /// <summary>Starts the next square. Its coefficient may be negative.</summary>
    public abstract void Begin(double coefficient);

    /// <summary>Adds a row to the sum within the present square.</summary>
    public abstract void Add(int row, double factor);

    /// <summary>Adds Σ weight · (z − z̄)² over the first rows, where z̄ is their mean under those weights.</summary>
    public void AddScatter(ReadOnlySpan<double> weights)
    {
        var sum = 0.0;
        for (var row = 0; row < weights.Length; row++)
        {
            Begin(weights[row]);
            Add(row, 1);
            sum += weights[row];
        }

        Begin(-1 / sum);
        for (var row = 0; row < weights.Length; row++)
        {
            Add(row, weights[row]);
        }
    }

    /// <summary>The same formula as a part of the sample writes to it.</summary>
    /// <param name="rows">The row here of each row of the part.</param>
    /// <param name="share">What the part's coefficients are multiplied by.</param>
    public SquareSum OfRows(IReadOnlyList<int> rows, double share = 1) => new Part(this, rows, share);

    /// <summary>The same formula as a sample of clusters writes to it, whose rows are sums of the rows here.</summary>
    /// <param name="rowsOf">The rows here of a cluster.</param>
    /// <param name="share">What the clusters' coefficients are multiplied by.</param>
    public SquareSum OfGroups(Func<int, IReadOnlyList<int>> rowsOf, double share = 1) =>
        new Grouped(this, rowsOf, share);

    private sealed class Part(SquareSum whole, IReadOnlyList<int> rows, double share) : SquareSum
    {
        public override void Begin(double coefficient) => whole.Begin(share * coefficient);

        public override void Add(int row, double factor) => whole.Add(rows[row], factor);
    }

    private sealed class Grouped(SquareSum whole, Func<int, IReadOnlyList<int>> rowsOf, double share) : SquareSum
    {
        public override void Begin(double coefficient) => whole.Begin(share * coefficient);

        public override void Add(int row, double factor)
        {
            var members = rowsOf(row);
            for (var member = 0; member < members.Count; member++)
            {
                whole.Add(members[member], factor);
            }
        }
    }
}
