using System.Runtime.CompilerServices;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The fitted part of some sums of rows, for any coefficients, without a pass over the rows of a long sum.</summary>
internal sealed class FittedSums(RowSums sums, ResidualForm form)
{
    private const int MostVisited = 4;

    private readonly Accumulator _slopes = new(form.Coefficients);
    private readonly Dictionary<int, RowSums.Entry[]> _kept = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Of(int sum, double[] coefficients)
    {
        var rows = sums.Of(sum);
        var fitted = 0.0;
        if (rows.Length <= MostVisited)
        {
            foreach (var (row, factor) in rows)
            {
                fitted += factor * form.Fitted(row, coefficients);
            }

            return fitted;
        }

        if (!_kept.TryGetValue(sum, out var kept))
        {
            var slopes = Slopes(sum);
            _kept[sum] = kept = [.. slopes.Touched.ToArray().Select(term => new RowSums.Entry(term, slopes[term]))];
        }

        foreach (var (term, slope) in kept)
        {
            fitted += slope * coefficients[term];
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
}
