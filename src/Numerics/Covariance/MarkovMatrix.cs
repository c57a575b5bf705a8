namespace Sampling.Numerics;

/// <summary>
/// A Markov chain seen through noise. A product is two sweeps, and the Cholesky factor is a scalar Kalman filter.
/// </summary>
internal sealed class MarkovMatrix : CorrelationMatrix
{
    private readonly ICorrelation _correlation;
    private readonly double _nugget;
    private readonly int[] _units;

    // The chain's own correlation between each unit and the one before, with a zero at either end.
    private readonly double[] _links;

    public MarkovMatrix(ICorrelation correlation, double nugget, int[] units)
        : base(units.Length)
    {
        _correlation = correlation;
        _nugget = nugget;
        _units = units;
        _links = new double[units.Length + 1];
        for (var i = 1; i < units.Length; i++)
        {
            _links[i] = Math.Clamp(correlation.Between(units[i - 1], units[i]) / Signal, -1, 1);
        }
    }

    public override double ProductCost => 2.0 * Count;

    private double Signal => 1 - _nugget;

    public override double this[int first, int second] => _correlation.Between(_units[first], _units[second]);

    public override CorrelationMatrix Subset(ReadOnlySpan<int> units) =>
        new MarkovMatrix(_correlation, _nugget, Take(_units, units));

    public override void Row(int unit, int start, Span<double> row)
    {
        row.Clear();
        var end = start + row.Length;
        var value = Signal;
        for (var i = unit - 1; i >= start && value != 0; i--)
        {
            value = Flush(value * _links[i + 1]);
            if (i < end)
            {
                row[i - start] = value;
            }
        }

        value = Signal;
        for (var i = unit; i < end && value != 0; i++)
        {
            if (i >= start)
            {
                row[i - start] = i == unit ? 1 : value;
            }

            value = Flush(value * _links[i + 1]);
        }
    }

    public override void Multiply(double[][] vectors, double[][] results)
    {
        foreach (var (x, result) in vectors.Zip(results))
        {
            var carried = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                result[i] = x[i] + (Signal * carried);
                carried = Flush((carried + x[i]) * _links[i + 1]);
            }

            for (var i = x.Length - 1; i >= 0; i--)
            {
                result[i] += Signal * carried;
                carried = Flush((carried + x[i]) * _links[i]);
            }
        }
    }

    public override SquareRoot? TryFactor(double ridge)
    {
        double[] spreads = new double[Count],
            gains = new double[Count];
        double noise = _nugget + ridge,
            variance = Signal;
        for (var i = 0; i < Count; i++)
        {
            if (!(variance + noise > 0))
            {
                return null;
            }

            spreads[i] = Math.Sqrt(variance + noise);
            gains[i] = variance / (variance + noise);
            variance = Advance(gains[i] * noise, _links[i + 1]);
        }

        return new Filter(_links, spreads, gains);
    }

    // The two-filter smoother: given the chain at a unit, the sampled units on its two sides are independent.
    public override void Unexplained(int[] sampled, double ridge, Span<double> shares)
    {
        double noise = _nugget + ridge,
            variance = Signal;
        double Observe(double prior) => prior + noise > 0 ? prior * noise / (prior + noise) : 0;
        for (int i = 0, next = 0; i < Count; i++)
        {
            shares[i] = variance;
            if (next < sampled.Length && sampled[next] == i)
            {
                (variance, next) = (Observe(variance), next + 1);
            }

            variance = Advance(variance, _links[i + 1]);
        }

        for (int i = Count - 1, next = sampled.Length - 1; i >= 0; i--)
        {
            var product = shares[i] * variance;
            shares[i] = _nugget + (product > 0 ? product / (shares[i] + variance - (product / Signal)) : 0);
            if (next >= 0 && sampled[next] == i)
            {
                (variance, next) = (Observe(variance), next - 1);
            }

            variance = Advance(variance, _links[i]);
        }
    }

    // A geometric decay would end in subnormal numbers, which are slow and never reach zero.
    private static double Flush(double value) => Math.Abs(value) < 1e-150 ? 0 : value;

    private double Advance(double variance, double link) =>
        (link * link * variance) + (Signal * (1 - link) * (1 + link));

    private sealed class Filter(double[] links, double[] spreads, double[] gains) : SquareRoot
    {
        public override double LogDeterminant => 2 * spreads.Sum(Math.Log);

        public override void Colour(Span<double> x)
        {
            var expected = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                var surprise = x[i] * spreads[i];
                x[i] = expected + surprise;
                expected = links[i + 1] * (expected + (gains[i] * surprise));
            }
        }

        public override void Whiten(Span<double> x)
        {
            var expected = 0.0;
            for (var i = 0; i < x.Length; i++)
            {
                var surprise = x[i] - expected;
                x[i] = surprise / spreads[i];
                expected = links[i + 1] * (expected + (gains[i] * surprise));
            }
        }

        public override void WhitenTransposed(Span<double> x)
        {
            var carried = 0.0;
            for (var i = x.Length - 1; i >= 0; i--)
            {
                x[i] = (x[i] / spreads[i]) + (gains[i] * carried);
                carried = links[i] * (carried - x[i]);
            }
        }
    }
}
