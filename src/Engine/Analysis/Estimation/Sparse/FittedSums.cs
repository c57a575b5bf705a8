namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The fitted part of some sums of rows, for any coefficients, without a pass over their rows.</summary>
internal sealed class FittedSums(RowSums sums, ResidualForm form)
{
    // The slopes of a sum of more rows than this are kept from one domain to the next.
    private const int MostVisited = 4;

    private readonly Accumulator _slopes = new(form.Coefficients);
    private readonly Dictionary<int, RowSums.Entry[]> _kept = [];
    private readonly SparseMatrix _chosen = new();
    private readonly Scratch _fitted = new();
    private int _count;

    /// <summary>Chooses the sums that <see cref="Of"/> gives.</summary>
    public void Choose(ReadOnlySpan<int> chosen)
    {
        _count = chosen.Length;
        _chosen.Clear();
        _chosen.Reserve(_count, _count * form.Width);
        foreach (var sum in chosen)
        {
            AddSlopes(sum);
            _chosen.EndRow();
        }
    }

    /// <summary>The fitted part of each chosen sum. It is valid until the next call.</summary>
    public ReadOnlySpan<double> Of(double[] coefficients)
    {
        var fitted = _fitted.Zeros(_count);
        _chosen.Multiply(coefficients, fitted);
        return fitted;
    }

    /// <summary>What a sum gains with each coefficient. It is valid until the next call.</summary>
    public Accumulator Slopes(int sum)
    {
        _slopes.Clear();
        foreach (var (row, factor) in sums.Of(sum))
        {
            form.AddSlopes(row, factor, _slopes);
        }

        return _slopes;
    }

    private void AddSlopes(int sum)
    {
        if (sums.Of(sum).Length <= MostVisited)
        {
            foreach (var term in Slopes(sum).Touched)
            {
                _chosen.Add(term, _slopes[term]);
            }

            return;
        }

        if (!_kept.TryGetValue(sum, out var kept))
        {
            var terms = Slopes(sum).Touched.ToArray();
            _kept[sum] = kept = Array.ConvertAll(terms, term => new RowSums.Entry(term, _slopes[term]));
        }

        foreach (var (term, slope) in kept)
        {
            _chosen.Add(term, slope);
        }
    }
}
