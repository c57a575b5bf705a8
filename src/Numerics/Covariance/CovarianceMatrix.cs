using System.Runtime.CompilerServices;

namespace Sampling.Numerics;

/// <summary>
/// The covariance matrix V of a superpopulation. It is never stored, and any structure of the correlation is used.
/// </summary>
/// <remarks>Immutable and thread-safe.</remarks>
public sealed class CovarianceMatrix
{
    /// <summary>The most units for which a product is worked out when the correlation has no structure.</summary>
    public const int MostScattered = 100_000;

    /// <summary>The most units whose matrix is factored when the correlation has no structure.</summary>
    public const int MostFactored = 5_000;

    private static readonly ConditionalWeakTable<Superpopulation, CovarianceMatrix> Known = [];
    private readonly Frame _frame;
    private readonly CorrelationMatrix _correlations;
    private readonly ImmutableArray<double> _deviations;
    private readonly Lazy<(ImmutableArray<double> Each, double Sum)> _withTotal;
    private readonly Lazy<Action<RandomSource, Span<double>>> _noise;

    private CovarianceMatrix(Superpopulation model)
    {
        _frame = model.Frame;
        _deviations = model.StandardDeviations;
        _correlations = CorrelationMatrix.Of(model.Correlation, model.Frame.Count);
        _noise = new(_correlations.NoiseSource);
        _withTotal = new(() =>
        {
            var sums = new double[Count];
            Array.Fill(sums, 1);
            Multiply(sums, sums);
            return (sums.Freeze(), Vectors.Sum(sums));
        });
    }

    /// <summary>The number of units, N.</summary>
    public int Count => _correlations.Count;

    /// <summary>Each unit's covariance with the population total, V·1.</summary>
    public ImmutableArray<double> WithTotal => _withTotal.Value.Each;

    /// <summary>The variance of the population total, 1′V·1.</summary>
    public double TotalVariance => _withTotal.Value.Sum;

    /// <summary>
    /// About how many arithmetic steps one product takes, by which callers judge what they can afford.
    /// </summary>
    public double ProductCost => _correlations.ProductCost;

    /// <summary>The covariance between two units.</summary>
    public double this[int first, int second] =>
        _deviations[first] * _deviations[second] * _correlations[first, second];

    /// <summary>The matrix of a model. Callers share it, and with it the work behind <see cref="WithTotal"/>.</summary>
    public static CovarianceMatrix Of(Superpopulation model) => Known.GetValue(model, static model => new(model));

    /// <summary>Refuses now a model whose products are past the limit.</summary>
    /// <exception cref="NotApplicableException">
    /// There are over <see cref="MostScattered"/> units, and no structure.
    /// </exception>
    public void RequireProducts() => _correlations.RequireProducts();

    /// <summary>Writes a unit's covariance with every unit.</summary>
    public void Row(int unit, Span<double> row)
    {
        _correlations.Row(unit, 0, row);
        Rescale(row);
        Vectors.Scale(row, _deviations[unit]);
    }

    /// <summary>Writes V·x. The result may be <paramref name="x"/> itself.</summary>
    public void Multiply(ReadOnlySpan<double> x, Span<double> result) => Multiply([x.ToArray()])[0].CopyTo(result);

    /// <summary>The product with each of several vectors, which is cheaper than one at a time.</summary>
    public double[][] Multiply(IReadOnlyList<double[]> vectors)
    {
        double[][] scaled = [.. vectors.Select(x => (double[])x.Clone())],
            results = Vectors.Zeros(vectors.Count, Count);
        Array.ForEach(scaled, x => Rescale(x));
        _correlations.Multiply(scaled, results);
        Array.ForEach(results, x => Rescale(x));
        return results;
    }

    /// <summary>
    /// The product with each of several vectors that are zero outside some distinct units, and are given for those
    /// alone.
    /// </summary>
    public double[][] Multiply(ImmutableArray<int> units, IReadOnlyList<double[]> vectors)
    {
        var results = Vectors.Zeros(vectors.Count, Count);
        var byRows = (double)units.Length * Count < ProductCost;
        var row = new double[byRows ? Count : 0];
        for (var i = 0; i < units.Length; i++)
        {
            if (byRows)
            {
                Row(units[i], row);
            }

            for (var k = 0; k < results.Length; k++)
            {
                if (byRows)
                {
                    Vectors.AddScaled(results[k], vectors[k][i], row);
                }
                else
                {
                    results[k][units[i]] = vectors[k][i];
                }
            }
        }

        return byRows ? results : Multiply(results);
    }

    /// <summary>
    /// The product of a vector and the matrix of some units alone, given distinct and in ascending order.
    /// </summary>
    public double[] MultiplyAmong(ReadOnlySpan<int> units, ReadOnlySpan<double> x)
    {
        double[] scaled = new double[units.Length],
            product = new double[units.Length];
        for (var i = 0; i < units.Length; i++)
        {
            scaled[i] = x[i] * _deviations[units[i]];
        }

        _correlations.Subset(units).Multiply([scaled], [product]);
        for (var i = 0; i < units.Length; i++)
        {
            product[i] *= _deviations[units[i]];
        }

        return product;
    }

    /// <summary>The variance of a weighted sum of units, w′V·w.</summary>
    /// <param name="units">Ascending units, which may repeat.</param>
    /// <param name="weights">The weight of each entry of <paramref name="units"/>.</param>
    public double Quadratic(ReadOnlySpan<int> units, ReadOnlySpan<double> weights)
    {
        int[] distinct = new int[units.Length];
        var (merged, count) = (new double[units.Length], 0);
        for (var i = 0; i < units.Length; i++)
        {
            if (i == 0 || units[i] != units[i - 1])
            {
                ArgumentOutOfRangeException.ThrowIfLessThan(units[i], i == 0 ? 0 : units[i - 1], nameof(units));
                distinct[count++] = units[i];
            }

            merged[count - 1] += weights[i];
        }

        return Vectors.Dot(merged.AsSpan(0, count), MultiplyAmong(distinct.AsSpan(0, count), merged.AsSpan(0, count)));
    }

    /// <summary>
    /// The variance of a weighted sum of units less the population total. With the squared bias, it is the mean squared
    /// error.
    /// </summary>
    /// <param name="units">Ascending units, which may repeat.</param>
    /// <param name="weights">The weight of each entry of <paramref name="units"/>.</param>
    public double ErrorVariance(ReadOnlySpan<int> units, ReadOnlySpan<double> weights)
    {
        if (
            units.Length == Count
            && !weights.ContainsAnyExcept(1.0)
            && units.SequenceEqual([.. Enumerable.Range(0, Count)])
        )
        {
            return 0;
        }

        var (withTotal, cross) = (WithTotal, 0.0);
        for (var i = 0; i < units.Length; i++)
        {
            cross += weights[i] * withTotal[units[i]];
        }

        return Math.Max(0, Quadratic(units, weights) - (2 * cross) + TotalVariance);
    }

    /// <summary>Factors the matrix of some units, given distinct and in ascending order.</summary>
    /// <exception cref="NotApplicableException">
    /// A unit has no variance, or there are too many for a model without structure.
    /// </exception>
    public CovarianceFactor Factor(ReadOnlySpan<int> units)
    {
        var deviations = new double[units.Length];
        for (var i = 0; i < units.Length; i++)
        {
            deviations[i] =
                _deviations[units[i]] > 0
                    ? _deviations[units[i]]
                    : throw new NotApplicableException(
                        $"the model gives unit '{_frame.Id(units[i])}' a variance of zero. "
                            + "Make its size positive, or take it out of the frame.",
                        _frame.Locate(units[i])
                    );
        }

        return new([.. units], units.Length == Count ? _correlations : _correlations.Subset(units), deviations);
    }

    /// <summary>Writes each unit's variance given the values of the factored units.</summary>
    public void ConditionalVariances(CovarianceFactor given, Span<double> variances)
    {
        _correlations.Unexplained([.. given.Units], given.Ridge, variances);
        Rescale(variances);
        Rescale(variances);
        foreach (var unit in given.Units)
        {
            variances[unit] = 0;
        }
    }

    /// <summary>Draws a Gaussian error for every unit, with mean zero and this covariance.</summary>
    /// <exception cref="NotApplicableException">
    /// There are over <see cref="MostFactored"/> units, and no structure that helps.
    /// </exception>
    public void DrawErrors(RandomSource random, Span<double> errors)
    {
        _noise.Value(random, errors);
        Rescale(errors);
    }

    private void Rescale(Span<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Count);
        var deviations = _deviations.AsSpan();
        for (var i = 0; i < x.Length; i++)
        {
            x[i] *= deviations[i];
        }
    }
}
