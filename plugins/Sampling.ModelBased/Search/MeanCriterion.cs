using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// The error of N times the sample mean (Papageorgiou 2016, eq. 5), with the squared bias that a known trend gives it.
/// </summary>
/// <param name="covariance">The covariance of the units.</param>
/// <param name="size">The sample size.</param>
/// <param name="trend">Each unit's expected value less the average of them all.</param>
internal sealed class MeanCriterion(CovarianceMatrix covariance, int size, double[] trend)
    : Criterion(new(covariance), size)
{
    public override double StartCost => 3.0 * Count * Size;

    private double Weight => (double)Count / Size;

    private double[] Trend => trend;

    /// <summary>The error of units in ascending order, worked out afresh.</summary>
    public double Error(int[] units)
    {
        var weights = new double[units.Length];
        var bias = Weight * units.Sum(unit => trend[unit]);
        Array.Fill(weights, Weight);
        return covariance.ErrorVariance(units, weights) + (bias * bias);
    }

    public override Exchange NewExchange() => new Walk(this);

    public override void Enumerate(SampleOffer offer, Watch watch)
    {
        var units = new int[Size];
        var costs = Vectors.Zeros(Size, Count);
        var square = Weight * Weight;
        var threshold = double.PositiveInfinity;
        double[]? row = null;
        costs[0] = OwnCosts();
        Extend(0, 0, covariance.TotalVariance, 0);

        // costs[depth] is what each unit would add to the variance of the first `depth` units.
        void Extend(int depth, int from, double variance, double drift)
        {
            watch.ThrowIfStopped();
            var cost = costs[depth];
            for (var unit = from; unit <= Count - Size + depth; unit++)
            {
                var grown = variance + cost[unit];
                var drifted = drift + trend[unit];
                units[depth] = unit;
                if (depth + 1 < Size)
                {
                    if (depth == 0)
                    {
                        watch.Report(ShareBefore(unit));
                    }

                    var later = costs[depth + 1].AsSpan(unit + 1);
                    cost.AsSpan(unit + 1).CopyTo(later);
                    row = Rows.Row(unit, row);
                    Vectors.AddScaled(later, 2 * square, row.AsSpan(unit + 1));
                    Extend(depth + 1, unit + 1, grown, drifted);
                    continue;
                }

                var error = grown + (square * drifted * drifted);
                if (error < threshold)
                {
                    threshold = offer(units, error);
                }
            }
        }
    }

    private double[] OwnCosts() =>
        [
            .. Rows.Variances.Zip(covariance.WithTotal, (variance, withTotal) =>
                Weight * ((Weight * variance) - (2 * withTotal))
            ),
        ];

    private sealed class Walk(MeanCriterion mean) : Exchange(mean)
    {
        private readonly double _square = mean.Weight * mean.Weight;
        private readonly bool _trends = mean.Trend.AsSpan().ContainsAnyExcept(0);

        // What each unit would add to the error if it joined, apart from its product with the drift.
        private readonly double[] _own =
        [
            .. mean.OwnCosts().Zip(mean.Trend, (cost, trend) => cost + (mean.Weight * mean.Weight * trend * trend)),
        ];
        private readonly double[] _costs = new double[mean.Count];
        private readonly double[]?[] _rows = new double[mean.Size][];
        private double _error,
            _drift;

        public override double Error => _error;

        protected override void Rebuild()
        {
            _own.CopyTo(_costs, 0);
            for (var slot = 0; slot < Units.Length; slot++)
            {
                _rows[slot] = mean.Rows.Row(Units[slot], _rows[slot]);
                Vectors.AddScaled(_costs, 2 * _square, _rows[slot]);
            }

            _error = mean.Error(Sorted());
            _drift = Units.Sum(unit => mean.Trend[unit]);
        }

        protected override double Changes(int slot, Span<double> changes)
        {
            _costs.CopyTo(changes);
            Vectors.AddScaled(changes, -2 * _square, _rows[slot]);
            if (_trends)
            {
                Vectors.AddScaled(changes, 2 * _square * (_drift - mean.Trend[Units[slot]]), mean.Trend);
            }

            return -changes[Units[slot]];
        }

        protected override double Swap(int slot, int unit)
        {
            var leaving = Units[slot];
            Vectors.AddScaled(_costs, -2 * _square, _rows[slot]);
            _drift -= mean.Trend[leaving];
            _error +=
                _costs[unit] - _costs[leaving] + (2 * _square * _drift * (mean.Trend[unit] - mean.Trend[leaving]));
            Units[slot] = unit;
            _drift += mean.Trend[unit];
            _rows[slot] = mean.Rows.Row(unit, _rows[slot]);
            Vectors.AddScaled(_costs, 2 * _square, _rows[slot]);
            return 5.0 * mean.Count;
        }
    }
}
