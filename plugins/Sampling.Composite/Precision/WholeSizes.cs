namespace Sampling.Composite;

/// <summary>Finds the cheapest whole sizes that meet every target of a problem that has such sizes.</summary>
/// <remarks>
/// The priced sizes are mended a unit at a time, which is exact for one total and equal costs. Branch and bound then
/// visits all sizes that the lower bound leaves room for, until its steps run out.
/// </remarks>
internal sealed class WholeSizes
{
    private const int MostBranchedStrata = 500;

    private readonly SizingProblem _problem;
    private readonly int[] _sizes;
    private readonly double _lowerBound;
    private readonly bool _hasEqualCosts;
    private double[] _variances;
    private int[] _best;
    private double _bestCost;
    private int _stepsLeft;

    private WholeSizes(SizingProblem problem)
    {
        _problem = problem;
        _lowerBound = problem.LowerBound;
        _hasEqualCosts = problem.Strata.All(stratum => stratum.Cost == problem.Strata[0].Cost);
        _sizes = [.. Enumerable.Range(0, problem.Strata.Length).Select(problem.PricedSize)];
        _variances = problem.Variances(_sizes);
        AddUntilMet();
        DropWhileMet();
        _best = [.. _sizes];
        _bestCost = problem.Cost(_best);
    }

    // How far above the lower bound a better solution can lie.
    private double Room =>
        _bestCost - _lowerBound - (_hasEqualCosts ? _problem.Strata[0].Cost * (1 - 1e-6) : 1e-9 * _bestCost);

    public static int[] Of(SizingProblem problem, int steps)
    {
        var search = new WholeSizes(problem) { _stepsLeft = steps };
        var isExact = search._hasEqualCosts && problem.Totals.Length <= 1;
        if (!isExact && problem.Strata.Length <= MostBranchedStrata)
        {
            search._variances = problem.LeastVariances();
            search.Branch(0, 0, 0);
        }

        return search._best;
    }

    private void AddUntilMet()
    {
        while (Array.Exists(_variances, variance => variance > SizingProblem.Limit))
        {
            var open = Enumerable.Range(0, _sizes.Length).Where(h => _sizes[h] < _problem.Strata[h].Units);
            if (
                open.DefaultIfEmpty(-1).MaxBy(h => h < 0 ? 0 : Relief(h) / _problem.Strata[h].Cost)
                is not (>= 0 and var best)
            )
            {
                return;
            }

            Resize(best, _sizes[best] + 1);
        }
    }

    // How much one more unit takes off the variances that are too large.
    private double Relief(int h)
    {
        var change = _problem.Factor(h, _sizes[h]) - _problem.Factor(h, _sizes[h] + 1);
        return _problem.Strata[h].Terms.Sum(term => Math.Clamp(_variances[term.Total] - 1, 0, term.Variance * change));
    }

    private void DropWhileMet()
    {
        double Loss(int h) => _problem.PricedCost(h, _sizes[h] - 1) - _problem.PricedCost(h, _sizes[h]);
        while (Enumerable.Range(0, _sizes.Length).Where(CanSpareOne).ToList() is { Count: > 0 } spare)
        {
            var best = spare.MinBy(h => Loss(h) / _problem.Strata[h].Cost);
            Resize(best, _sizes[best] - 1);
        }
    }

    private bool CanSpareOne(int h) =>
        _sizes[h] > _problem.Strata[h].Least
        && Allows(h, _problem.Factor(h, _sizes[h] - 1) - _problem.Factor(h, _sizes[h]));

    private void Resize(int h, int size)
    {
        Shift(h, _problem.Factor(h, size) - _problem.Factor(h, _sizes[h]));
        _sizes[h] = size;
    }

    private bool Allows(int h, double change)
    {
        foreach (var term in _problem.Strata[h].Terms)
        {
            if (_variances[term.Total] + (term.Variance * change) > SizingProblem.Limit)
            {
                return false;
            }
        }

        return true;
    }

    private void Shift(int h, double change)
    {
        foreach (var term in _problem.Strata[h].Terms)
        {
            _variances[term.Total] += term.Variance * change;
        }
    }

    // The strata before h are sized, and the rest count as taken whole. The excess is their priced cost above its least.
    private void Branch(int h, double cost, double excess)
    {
        if (h == _sizes.Length)
        {
            KeepIfBetter(cost);
            return;
        }

        var stratum = _problem.Strata[h];
        var centre = _problem.PricedSize(h);
        var leastPriced = _problem.PricedCost(h, centre);
        double Excess(int size) =>
            size < stratum.Least || size > stratum.Units
                ? double.PositiveInfinity
                : excess + _problem.PricedCost(h, size) - leastPriced;
        for (int down = centre, up = centre + 1; _stepsLeft-- > 0; )
        {
            var size = Excess(down) <= Excess(up) ? down-- : up++;
            if (Excess(size) > Room)
            {
                return;
            }

            var change = _problem.Factor(h, size) - _problem.Factor(h, stratum.Units);
            if (Allows(h, change))
            {
                _sizes[h] = size;
                Shift(h, change);
                Branch(h + 1, cost + (stratum.Cost * size), Excess(size));
                Shift(h, -change);
            }
        }
    }

    // The running variances have gathered rounding, so they are worked out afresh.
    private void KeepIfBetter(double cost)
    {
        if (
            cost < _bestCost * (1 - 1e-12)
            && Array.TrueForAll(_problem.Variances(_sizes), variance => variance <= SizingProblem.Limit)
        )
        {
            _best = [.. _sizes];
            _bestCost = cost;
        }
    }
}
