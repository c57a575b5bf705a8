using Sampling.Numerics;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>A sum of squares of residuals, from the rows of one domain alone.</summary>
/// <remarks>
/// With no values at all it would be B′GB in the coefficients B, and G is worked out once. Only the squares that hold
/// a row of the domain differ from that.
/// </remarks>
internal sealed class SparseQuadratic
{
    private readonly RowSums _squares;
    private readonly ResidualForm _form;
    private readonly FittedSums? _fitted;
    private readonly double[][] _products;

    // The squares that the domain reaches, their coefficients, and the part of each of its rows in them.
    private readonly Renumbering _reached;
    private readonly List<double> _weights = [];
    private readonly SparseMatrix _parts = new();
    private readonly Scratch _own = new();

    public SparseQuadratic(RowSums squares, ResidualForm form)
    {
        _squares = squares;
        _form = form;
        _fitted = form.Coefficients > 0 ? new(squares, form) : null;
        _reached = new(squares.Count);
        _products = Vectors.Zeros(form.Coefficients, form.Coefficients);
        for (var square = 0; square < squares.Count && _fitted is not null; square++)
        {
            AddProducts(squares.Coefficients[square], _fitted.Slopes(square));
        }
    }

    /// <summary>Turns to the domain that has some rows of the drawn sample.</summary>
    public void Focus(ReadOnlySpan<int> rows)
    {
        _reached.Clear();
        _parts.Clear();
        _parts.Reserve(rows.Length, (int)((long)_squares.Entries * rows.Length / _squares.Rows));
        foreach (var row in rows)
        {
            var own = _form.Own(row);
            foreach (var (square, factor) in _squares.Holding(row))
            {
                _parts.Add(_reached.Of(square), factor * own);
            }

            _parts.EndRow();
        }

        var coefficients = _squares.Coefficients;
        _weights.Clear();
        _weights.EnsureCapacity(_reached.Count);
        foreach (var square in _reached.Items)
        {
            _weights.Add(coefficients[square]);
        }

        _fitted?.Choose(_reached.Items);
    }

    /// <summary>The sum, and that of the sizes of its terms, beside which it may be no more than rounding.</summary>
    /// <param name="values">The weighted values of the domain's rows.</param>
    /// <param name="coefficients">Those of the regressions.</param>
    public (double Sum, double Gross) Of(ReadOnlySpan<double> values, double[] coefficients)
    {
        var own = _own.Zeros(_reached.Count);
        _parts.AddRows(values, own);
        var fitted = _fitted is null ? [] : _fitted.Of(coefficients);
        var sum = WithoutValues(coefficients);
        var gross = Math.Abs(sum);
        for (var square = 0; square < own.Length; square++)
        {
            var weight = _weights[square];
            sum += weight * own[square] * (own[square] - (fitted.IsEmpty ? 0 : 2 * fitted[square]));
            gross += Math.Abs(weight) * own[square] * own[square];
        }

        return (sum, gross);
    }

    private double WithoutValues(double[] coefficients)
    {
        var sum = 0.0;
        for (var term = 0; term < _products.Length; term++)
        {
            if (coefficients[term] != 0)
            {
                sum += coefficients[term] * Vectors.Dot(_products[term], coefficients.AsSpan(0, _products.Length));
            }
        }

        return sum;
    }

    private void AddProducts(double coefficient, Accumulator slopes)
    {
        foreach (var one in slopes.Touched)
        {
            var weighted = coefficient * slopes[one];
            foreach (var other in slopes.Touched)
            {
                _products[one][other] += weighted * slopes[other];
            }
        }
    }
}
