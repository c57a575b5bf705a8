using System.Runtime.CompilerServices;

namespace Sampling.Numerics;

/// <summary>The Cholesky factor of a symmetric matrix, which keeps a band or any other envelope of zeros.</summary>
/// <remarks>Rows are contiguous, so the work is all in vectorised dot products.</remarks>
public sealed class Cholesky : SquareRoot
{
    private readonly double[][] _rows;

    private Cholesky(double[][] rows) => _rows = rows;

    /// <inheritdoc/>
    public override double LogDeterminant => 2 * _rows.Sum(row => Math.Log(row[^1]));

    /// <summary>Factors a matrix in place. Null if it is not positive definite.</summary>
    /// <param name="rows">
    /// Each row of the lower triangle, from its first entry that is not zero up to the diagonal.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Cholesky? Factor(double[][] rows)
    {
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            for (int k = 0, j = i + 1 - row.Length; j < i; j++, k++)
            {
                var above = rows[j];
                var shared = Math.Min(k, above.Length - 1);
                row[k] =
                    (
                        row[k]
                        - Vectors.Dot(row.AsSpan(k - shared, shared), above.AsSpan(above.Length - 1 - shared, shared))
                    ) / above[^1];
            }

            var before = row.AsSpan(..^1);
            var pivot = row[^1] - Vectors.Dot(before, before);
            if (!(pivot > 0))
            {
                return null;
            }

            row[^1] = Math.Sqrt(pivot);
        }

        return new(rows);
    }

    /// <summary>The lower triangle of a full matrix, ready for <see cref="Factor"/>.</summary>
    public static double[][] Triangle(int count, Func<int, int, double> entry)
    {
        var rows = new double[count][];
        for (var i = 0; i < count; i++)
        {
            var row = new double[i + 1];
            rows[i] = row;
            for (var j = 0; j <= i; j++)
            {
                row[j] = entry(i, j);
            }
        }

        return rows;
    }

    /// <inheritdoc/>
    public override void Colour(Span<double> x)
    {
        for (var i = _rows.Length - 1; i >= 0; i--)
        {
            x[i] = Vectors.Dot(_rows[i], x.Slice(i + 1 - _rows[i].Length, _rows[i].Length));
        }
    }

    /// <inheritdoc/>
    public override void Whiten(Span<double> x)
    {
        for (var i = 0; i < _rows.Length; i++)
        {
            var before = _rows[i].AsSpan(..^1);
            x[i] = (x[i] - Vectors.Dot(before, x.Slice(i - before.Length, before.Length))) / _rows[i][^1];
        }
    }

    /// <inheritdoc/>
    public override void WhitenTransposed(Span<double> x)
    {
        for (var i = _rows.Length - 1; i >= 0; i--)
        {
            var before = _rows[i].AsSpan(..^1);
            x[i] /= _rows[i][^1];
            Vectors.AddScaled(x.Slice(i - before.Length, before.Length), -x[i], before);
        }
    }
}
