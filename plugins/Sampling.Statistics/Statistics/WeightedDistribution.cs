namespace Sampling.Statistics;

/// <summary>The distribution function of weighted values, and its inverse.</summary>
internal sealed class WeightedDistribution
{
    // A share that is reached but for rounding is reached.
    private const double Rounding = 1e-12;

    private readonly List<double> _values = [];
    private readonly List<double> _shares = [];
    private readonly List<int> _rows = [];
    private readonly double _effectiveSize;

    /// <exception cref="NotApplicableException">The weights have no positive sum.</exception>
    public WeightedDistribution(WeightedValues units)
    {
        double[] values = [.. units.Values];
        double[] weights = [.. units.Weights];
        Array.Sort(values, weights);
        var size = weights.Sum();
        if (!(size > 0))
        {
            throw new NotApplicableException(
                "the estimated number of units is not positive, so they have no quantile."
            );
        }

        var (reached, first) = (0.0, 0);
        for (var row = 0; row < values.Length; row++)
        {
            reached += weights[row];
            if (row == values.Length - 1 || values[row + 1] != values[row])
            {
                _values.Add(values[row]);
                _shares.Add(reached / size);
                _rows.Add(row + 1 - first);
                first = row + 1;
            }
        }

        _effectiveSize = size * size / weights.Sum(weight => weight * weight);
    }

    /// <summary>The least value at which the function reaches a share.</summary>
    public double ValueAt(double share) => _values[StepAt(share)];

    /// <summary>
    /// The interval goes around the share that the quantile reaches. Where tied values carry that well past p, it
    /// would leave out the values just below, and so it goes around p itself.
    /// </summary>
    public Inversion Invert(double p)
    {
        var step = StepAt(p);
        var overshoot = _shares[step] - p;
        if (_rows[step] == 1 || overshoot <= Math.Sqrt(p * (1 - p) / _effectiveSize))
        {
            return new(_values[step], _values[step], _shares[step], ValueAt);
        }

        var isBelowNearer = step > 0 && (p - _shares[step - 1] < overshoot || step == _shares.Count - 1);
        return new(_values[step], _values[isBelowNearer ? step - 1 : step], p, ValueAt);
    }

    // Negative weights can make the function fall, so the search is not a bisection.
    private int StepAt(double share) =>
        _shares.FindIndex(reached => reached >= share - Rounding) is >= 0 and var step ? step : _shares.Count - 1;
}
