using System.Numerics;
using Sampling.Numerics;
using Matrix = MathNet.Numerics.LinearAlgebra.Double.DenseMatrix;

namespace Sampling.ModelBased;

/// <summary>
/// Keeps the kriging weights of every unit, from which the effect of any swap follows in a few steps.
/// </summary>
/// <remarks>
/// K is the sample's covariance bordered by its terms. A swap adds the new unit and then drops the old, each by a
/// rank-one update, so K stays regular even when n equals the number of terms. The target is column N of every array.
/// </remarks>
internal sealed class KrigingExchange(KrigingCriterion criterion) : Exchange(criterion)
{
    // The search sees each value through this much noise, which keeps K regular under any model.
    private const double Noise = 1e-9;
    private const int SwapsBetweenRebuilds = 500;
    private readonly int _count = criterion.Count,
        _size = criterion.Size,
        _order = criterion.Size + criterion.Terms.Length;
    private readonly double[][] _weights = Vectors.Zeros(criterion.Size + criterion.Terms.Length, criterion.Count + 1);

    // What the sample leaves of each unit's variance, and of its covariance with the target.
    private readonly double[] _variances = new double[criterion.Count + 1],
        _withTarget = new double[criterion.Count + 1];
    private readonly double[] _added = new double[criterion.Count + 1];
    private double[][] _inverse = [];
    private double[]? _row;
    private int _swaps;

    public override double Error => _withTarget[_count];

    protected override void Rebuild()
    {
        SpanTheTerms();
        double[][] system =
        [
            .. Units.Select(Column),
            .. criterion.Terms.Select(term =>
                (double[])[.. Units.Select(unit => term[unit]), .. new double[_order - _size]]
            ),
        ];
        for (var slot = 0; slot < _size; slot++)
        {
            system[slot][slot] *= 1 + Noise;
        }

        _inverse = Matrix.OfRowArrays(system).Inverse().ToRowArrays();
        _swaps = 0;
        Array.ForEach(_weights, Array.Clear);
        for (var k = 0; k < _order; k++)
        {
            var row = Row(k);
            for (var l = 0; l < _order; l++)
            {
                Vectors.AddScaled(_weights[l], _inverse[l][k], row);
            }
        }

        criterion.Target.CopyTo(_withTarget, 0);
        criterion.Rows.Variances.CopyTo(_variances, 0);
        Vectors.Scale(_variances, 1 + Noise);
        for (var k = 0; k < _order; k++)
        {
            var (row, weights) = (Row(k), _weights[k]);
            Vectors.AddScaled(_withTarget, -weights[_count], row);
            for (var unit = 0; unit < _count; unit++)
            {
                _variances[unit] -= row[unit] * weights[unit];
            }
        }
    }

    // Dropping the slot costs w²/b and adding a unit then gains (e + aw/b)²/(d + a²/b). Over one denominator, b may be
    // zero. Each lane is worked out alone, so the width of the vectors changes no result.
    protected override double Changes(int slot, Span<double> changes)
    {
        var weights = _weights[slot];
        var w = _weights[slot][_count];
        var b = _inverse[slot][slot];
        var unit = 0;
        for (; unit + Vector<double>.Count <= _count; unit += Vector<double>.Count)
        {
            Vector<double> a = new(weights, unit),
                d = new(_variances, unit),
                e = new(_withTarget, unit),
                ratio = (b * d) + (a * a);
            var change = ((w * w * d) - (e * ((b * e) + (2 * w * a)))) / ratio;
            Vector
                .ConditionalSelect(Vector.GreaterThan(ratio, new(Noise)), change, new(double.PositiveInfinity))
                .CopyTo(changes[unit..]);
        }

        for (; unit < _count; unit++)
        {
            double a = weights[unit],
                d = _variances[unit],
                e = _withTarget[unit],
                ratio = (b * d) + (a * a);
            changes[unit] =
                ratio > Noise ? ((w * w * d) - (e * ((b * e) + (2 * w * a)))) / ratio : double.PositiveInfinity;
        }

        return 0;
    }

    protected override double Swap(int slot, int unit)
    {
        var column = Column(unit);
        var own = Array.ConvertAll(_weights, weights => weights[unit]);
        var variance = _variances[unit];
        Units[slot] = unit;
        _swaps++;
        if (_swaps > SwapsBetweenRebuilds || !(variance > 100 * Noise * criterion.Rows.Variances[unit]))
        {
            Rebuild();
            return criterion.StartCost;
        }

        var added = Row(slot);
        for (var k = 0; k < _order; k++)
        {
            Vectors.AddScaled(added, -column[k], _weights[k]);
        }

        Absorb(added, -1 / variance);
        Vectors.Scale(added, 1 / variance);
        for (var k = 0; k < _order; k++)
        {
            Vectors.AddScaled(_weights[k], -own[k], added);
            Vectors.AddScaled(_inverse[k], own[k] / variance, own);
        }

        // The new unit's row and column of the enlarged inverse take the place of the old unit's, which are then
        // eliminated.
        double[] dropped = _weights[slot],
            old = [.. _inverse[slot]];
        var pivot = old[slot];
        old[slot] = -own[slot] / variance;
        Absorb(dropped, 1 / pivot);
        for (var k = 0; k < _order; k++)
        {
            var entry = k == slot ? 1 / variance : -own[k] / variance;
            _inverse[k][slot] = entry;
            _inverse[slot][k] = entry;
        }

        for (var k = 0; k < _order; k++)
        {
            Vectors.AddScaled(_inverse[k], -old[k] / pivot, old);
            Vectors.AddScaled(k == slot ? added : _weights[k], -old[k] / pivot, dropped);
        }

        added.CopyTo(dropped, 0);
        return criterion.SwapCost;
    }

    private void Absorb(double[] vector, double scale)
    {
        Vectors.AddScaled(_withTarget, scale * vector[_count], vector);
        for (var unit = 0; unit < _count; unit++)
        {
            _variances[unit] += scale * vector[unit] * vector[unit];
        }
    }

    private double[] Column(int unit) =>
        [.. Units.Select(other => criterion.Rows[other, unit]), .. criterion.Terms.Select(term => term[unit])];

    // One row of K, continued over all units and the target. Valid until the next call.
    private double[] Row(int k)
    {
        if (k >= _size)
        {
            return criterion.Terms[k - _size];
        }

        _row = criterion.Rows.Row(Units[k], _row);
        _row.CopyTo(_added, 0);
        _added[_count] = criterion.Target[Units[k]];
        return _added;
    }

    // A start may miss a term, as when no unit of it has some indicator set. Units that add nothing give way to ones
    // that do.
    private void SpanTheTerms()
    {
        var basis = new List<double[]>();
        var spare = new Stack<int>();
        bool Adds(int unit, double least)
        {
            var values = Array.ConvertAll(criterion.Terms, term => term[unit]);
            var left = basis.Count < values.Length ? Vectors.Orthogonalise(values, [.. basis]) : 0;
            if (left > least)
            {
                Vectors.Scale(values, 1 / left);
                basis.Add(values);
            }

            return left > least;
        }

        for (var slot = 0; slot < _size; slot++)
        {
            if (!Adds(Units[slot], 1e-5))
            {
                spare.Push(slot);
            }
        }

        for (var unit = 0; unit < _count && basis.Count < criterion.Terms.Length; unit++)
        {
            if (Adds(unit, 0.5))
            {
                Units[spare.Pop()] = unit;
            }
        }
    }
}
