namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The fitted part of some sums of rows, for any coefficients.</summary>
internal sealed class FittedSums(RowSums sums, ResidualForm form)
{
    // The slopes of a sum of more rows than this are kept from one domain to the next.
    private const int MostVisited = 4;

    private readonly Accumulator _slopes = new(form.Coefficients);
    private readonly Dictionary<int, RowSums.Entry[]> _kept = [];
    private readonly List<int> _chosen = [];
    private readonly SparseMatrix _slopesOfChosen = new();
    private readonly Scratch _fitted = new();

    // So many sums lie close together as they are, and their slopes would take much memory.
    private bool IsDense => _chosen.Count > sums.Rows / 2;

    /// <summary>Chooses the sums that <see cref="Of"/> gives.</summary>
    public void Choose(ReadOnlySpan<int> chosen)
    {
        _chosen.Clear();
        _chosen.AddRange(chosen);
        _slopesOfChosen.Clear();
        foreach (var sum in IsDense ? [] : chosen)
        {
            AddSlopes(sum);
            _slopesOfChosen.EndRow();
        }
    }

    /// <summary>The fitted part of each chosen sum. It is valid until the next call.</summary>
    public ReadOnlySpan<double> Of(double[] coefficients)
    {
        var fitted = _fitted.Zeros(_chosen.Count);
        if (!IsDense)
        {
            _slopesOfChosen.Multiply(coefficients, fitted);
            return fitted;
        }

        for (var place = 0; place < fitted.Length; place++)
        {
            foreach (var (row, factor) in sums.Of(_chosen[place]))
            {
                fitted[place] += factor * form.Fitted(row, coefficients);
            }
        }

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
                _slopesOfChosen.Add(term, _slopes[term]);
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
            _slopesOfChosen.Add(term, slope);
        }
    }
}
