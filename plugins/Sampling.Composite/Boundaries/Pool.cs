using System.Runtime.CompilerServices;

namespace Sampling.Composite;

/// <summary>The prices at which each stratum can be judged on its own.</summary>
/// <param name="PriceOf">The price of a total's variance, in the cost of units.</param>
/// <param name="Rate">The response rate.</param>
/// <param name="Least">The least sample in a stratum, and so its least number of units.</param>
/// <param name="Fraction">The sampling fraction of every stratum that is not taken whole, if they share one.</param>
internal sealed record Tariff(Func<int, double> PriceOf, double Rate, int Least, double? Fraction = null);

/// <summary>The running sums of a stratum that cells enter and leave.</summary>
internal sealed class Pool(CellTable cells, Tariff tariff)
{
    private readonly double[] _prices = [.. cells.Totals.Select(tariff.PriceOf)];
    private readonly double[] _sums = new double[cells.Totals.Length];
    private int _units;
    private double _cost,
        _pricedSquares,
        _pricedSquaredSums;

    /// <summary>The cost of its best sample with the variances paid for; infinite if it has too few units.</summary>
    public double Charge
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        get
        {
            if (_units < tariff.Least)
            {
                return double.PositiveInfinity;
            }

            double units = _units;
            var variance = Math.Max(0, _pricedSquares - (_pricedSquaredSums / units)) / Math.Max(1, units - 1);
            if (tariff.Fraction is { } fraction)
            {
                var share = Math.Clamp(fraction * units, tariff.Least, units);
                return Math.Min(units, share + (variance * StratumSummary.Factor(units, share, 1)));
            }

            var cost = _cost / units;
            var size = StratumSummary.Nearest(variance * units * units / (tariff.Rate * cost), tariff.Least, _units);
            return (cost * size) + (variance * StratumSummary.Factor(units, size, tariff.Rate));
        }
    }

    public void Add(int cell) => Move(cell, 1);

    public void Remove(int cell) => Move(cell, -1);

    public void Clear()
    {
        Array.Clear(_sums);
        (_units, _cost, _pricedSquares, _pricedSquaredSums) = (0, 0, 0, 0);
    }

    /// <param name="squares">The sum of squares for each total.</param>
    public StratumSummary Summary(double[] squares)
    {
        VarianceTerm Term(int total, int place) =>
            new(total, Math.Max(0, squares[place] - (_sums[place] * _sums[place] / _units)) / Math.Max(1, _units - 1));
        return new(_units, Math.Min(tariff.Least, _units), _cost / _units, [.. cells.Totals.Select(Term)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Move(int cell, int sign)
    {
        _units += sign * cells.Sizes[cell];
        _cost += sign * cells.Costs[cell];
        foreach (var (total, sum, squares) in cells.Sums.AsSpan(cell * cells.Targets, cells.Targets))
        {
            var change = sign * sum;
            _pricedSquares += _prices[total] * sign * squares;
            _pricedSquaredSums += _prices[total] * change * ((2 * _sums[total]) + change);
            _sums[total] += change;
        }
    }
}
