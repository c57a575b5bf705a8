using System.Runtime.CompilerServices;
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
    private readonly FittedSums _fitted;
    private readonly Accumulator _own;
    private readonly double[][] _products;
    private double[] _scaled = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public SparseQuadratic(RowSums squares, ResidualForm form)
    {
        _squares = squares;
        _form = form;
        _fitted = new(squares, form);
        _own = new(squares.Count);
        _products = Vectors.Zeros(form.Coefficients, form.Coefficients);
        for (var square = 0; square < squares.Count && form.Coefficients > 0; square++)
        {
            var slopes = _fitted.Slopes(square);
            foreach (var one in slopes.Touched)
            {
                var weighted = squares.Coefficients[square] * slopes[one];
                foreach (var other in slopes.Touched)
                {
                    _products[one][other] += weighted * slopes[other];
                }
            }
        }
    }

    /// <summary>The sum, and that of the sizes of its terms, beside which it may be no more than rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Sum, double Gross) Of(ReadOnlySpan<int> rows, ReadOnlySpan<double> values, double[] coefficients)
    {
        _scaled = _scaled.Length < rows.Length ? new double[rows.Length] : _scaled;
        for (var place = 0; place < rows.Length; place++)
        {
            _scaled[place] = _form.Own(rows[place]) * values[place];
        }

        _own.Clear();
        _squares.Scatter(rows, _scaled, _own);
        var sum = 0.0;
        for (var term = 0; term < _products.Length; term++)
        {
            if (coefficients[term] != 0)
            {
                sum += coefficients[term] * Vectors.Dot(_products[term], coefficients.AsSpan(0, _products.Length));
            }
        }

        var gross = Math.Abs(sum);
        var weights = _squares.Coefficients;
        foreach (var square in _own.Touched)
        {
            var own = _own[square];
            var fitted = _products.Length == 0 ? 0 : _fitted.Of(square, coefficients);
            sum += weights[square] * own * (own - (2 * fitted));
            gross += Math.Abs(weights[square]) * own * own;
        }

        return (sum, gross);
    }
}
