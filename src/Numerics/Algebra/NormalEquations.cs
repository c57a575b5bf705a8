namespace Sampling.Numerics;

/// <summary>
/// The equations (Σ weight · x x′) b = r of a regression on sparse terms, factored. Immutable and thread-safe.
/// </summary>
/// <remarks>
/// A term that follows from those before it is left out, and gets the coefficient 0. The factor keeps the envelope of
/// zeros, so the categories of the first column cost next to nothing however many they are.
/// </remarks>
public sealed class NormalEquations
{
    // The share of a term's sum of squares, below which what the earlier terms leave of it is rounding.
    private const double Negligible = 1e-11;

    // Each row of the lower triangle, from its first entry that is not zero. A term left out has 0 on the diagonal.
    private readonly double[][] _rows;

    /// <summary>Forms and factors the equations.</summary>
    /// <param name="terms">The terms.</param>
    /// <param name="weights">The weight of each of their patterns.</param>
    public NormalEquations(RegressionTerms terms, ReadOnlySpan<double> weights)
    {
        _rows = Envelope(terms);
        AddProducts(terms, weights);
        for (var term = 0; term < _rows.Length; term++)
        {
            Factor(term);
        }
    }

    /// <summary>Whether a term is 0 in every row with weight, or follows from those before it.</summary>
    public bool IsRedundant(int term) => _rows[term][^1] == 0;

    /// <summary>The coefficients for a right-hand side.</summary>
    public double[] Solve(double[] right)
    {
        var solution = new double[right.Length];
        for (var term = 0; term < solution.Length; term++)
        {
            var row = _rows[term];
            var known = Vectors.Dot(row.AsSpan(..^1), solution.AsSpan(term + 1 - row.Length, row.Length - 1));
            solution[term] = IsRedundant(term) ? 0 : (right[term] - known) / row[^1];
        }

        for (var term = solution.Length - 1; term >= 0; term--)
        {
            var row = _rows[term];
            if (!IsRedundant(term))
            {
                solution[term] /= row[^1];
                var before = solution.AsSpan(term + 1 - row.Length, row.Length - 1);
                Vectors.AddScaled(before, -solution[term], row.AsSpan(..^1));
            }
        }

        return solution;
    }

    private static double[][] Envelope(RegressionTerms terms)
    {
        int[] first = [.. Enumerable.Range(0, terms.Count)];
        for (var start = 0; start < terms.Indices.Length; start += terms.Width)
        {
            var least = int.MaxValue;
            for (var entry = start; entry < start + terms.Width; entry++)
            {
                least = terms.Values[entry] == 0 ? least : Math.Min(least, terms.Indices[entry]);
            }

            for (var entry = start; entry < start + terms.Width; entry++)
            {
                if (terms.Values[entry] != 0)
                {
                    first[terms.Indices[entry]] = Math.Min(first[terms.Indices[entry]], least);
                }
            }
        }

        return [.. first.Select((from, term) => new double[term - from + 1])];
    }

    private void AddProducts(RegressionTerms terms, ReadOnlySpan<double> weights)
    {
        for (var pattern = 0; pattern < weights.Length; pattern++)
        {
            var indices = terms.Indices.AsSpan(pattern * terms.Width, terms.Width);
            var values = terms.Values.AsSpan(pattern * terms.Width, terms.Width);
            for (var one = 0; one < indices.Length; one++)
            {
                var weighted = weights[pattern] * values[one];
                for (var other = 0; other <= one && weighted != 0; other++)
                {
                    if (values[other] != 0)
                    {
                        var row = _rows[Math.Max(indices[one], indices[other])];
                        row[row.Length - 1 - Math.Abs(indices[one] - indices[other])] += weighted * values[other];
                    }
                }
            }
        }
    }

    private void Factor(int term)
    {
        var row = _rows[term];
        for (var place = 0; place < row.Length - 1; place++)
        {
            var above = _rows[term + 1 - row.Length + place];
            var shared = Math.Min(place, above.Length - 1);
            var known = Vectors.Dot(
                row.AsSpan(place - shared, shared),
                above.AsSpan(above.Length - 1 - shared, shared)
            );
            row[place] = above[^1] == 0 ? 0 : (row[place] - known) / above[^1];
        }

        var pivot = row[^1] - Vectors.Dot(row.AsSpan(..^1), row.AsSpan(..^1));
        row[^1] = pivot > Negligible * Math.Abs(row[^1]) ? Math.Sqrt(pivot) : 0;
    }
}
