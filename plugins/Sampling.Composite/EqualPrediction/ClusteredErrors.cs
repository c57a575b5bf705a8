using MathNet.Numerics.RootFinding;

namespace Sampling.Composite;

/// <summary>Solves (1 − π)(σ² + H) = λ·target in a clustered population (Zhang and Thomsen 2005, eq. 5).</summary>
/// <remarks>
/// With z = x/σ, a unit left out has the error σ²(1 − ργ + (z − γz̄)²/I), where γ = mρ/(1 + (m − 1)ρ) for the m sampled
/// units of its cluster, and I is the sample's information on the coefficient. H takes m as binomial, and z̄ and I at
/// their expectations. A large cluster's probabilities swing wildly under plain iteration, so each cluster's expected m
/// is found by bracketing, as is λ. Only z̄ and I are iterated.
/// </remarks>
internal sealed class ClusteredErrors
{
    private const int MostPasses = 200;
    private const double Tolerance = 1e-9;
    private const double MostCorrelation = 1 - 1e-9;

    private readonly int _count;
    private readonly List<Cluster> _clusters;
    private double _information;

    public ClusteredErrors(
        IBlockCorrelation clusters,
        ImmutableArray<double> covariate,
        ImmutableArray<double> deviations,
        ImmutableArray<double> targets
    )
    {
        _count = covariate.Length;
        AlikeUnits Alike(IGrouping<(double Z, double Scale), int> units) =>
            new(units.Key.Z, units.Key.Scale, [.. units]);
        (double, double) Traits(int unit) =>
            (covariate[unit] / deviations[unit], deviations[unit] * deviations[unit] / targets[unit]);

        _clusters =
        [
            .. Enumerable
                .Range(0, _count)
                .GroupBy(clusters.Block)
                .Select(units => new Cluster(
                    Math.Min(clusters.Within(units.Key), MostCorrelation),
                    [.. units.GroupBy(Traits).Select(Alike)]
                )),
        ];
    }

    /// <summary>The probabilities that sum to the size, with their λ.</summary>
    public (double[] Probabilities, double Level) Solve(int size, CancellationToken cancellation)
    {
        _clusters.ForEach(cluster => cluster.StartAt((double)size / _count));
        var (level, step, lastChange) = (0.0, 1.0, double.PositiveInfinity);
        _information = Information();
        for (var pass = 0; pass < MostPasses && size < _count; pass++)
        {
            cancellation.ThrowIfCancellationRequested();
            level = LevelFor(size);
            var information = Information();
            var change = Math.Abs((information / _information) - 1);
            change = Math.Max(change, _clusters.Max(cluster => cluster.MoveMean(step)));
            if (change < Tolerance)
            {
                return (Probabilities(size), level);
            }

            step = change > 0.9 * lastChange ? Math.Max(step / 2, 0.05) : step;
            lastChange = change;
            _information += step * (information - _information);
        }

        return size == _count ? (Probabilities(size), level) : throw Unsolvable();
    }

    private static NotApplicableException Unsolvable() =>
        new("no probabilities give equal prediction here, because the sample cannot estimate the mean. Raise n.");

    private double Information() =>
        _clusters.Sum(cluster => cluster.Information()) is > 0 and var sum ? sum : throw Unsolvable();

    private double LevelFor(int size)
    {
        double Excess(double level) => _clusters.Sum(cluster => cluster.Settle(level, _information)) - size;

        var highest = _clusters.Max(cluster => cluster.Kinds.Max(kind => kind.Scale));
        while (Excess(highest) > 0)
        {
            highest *= 2;
        }

        var share = Brent.TryFindRoot(part => Excess(part * highest) / size, 0, 1, 1e-11, 300, out var root)
            ? root
            : throw Unsolvable();
        Excess(share * highest);
        return share * highest;
    }

    // What the root leaves of the sum is shared out, so that a design finds a whole size.
    private double[] Probabilities(int size)
    {
        var kinds = _clusters.SelectMany(cluster => cluster.Kinds).ToList();
        var factor = size / kinds.Sum(kind => kind.Probability * kind.Units.Length);
        var probabilities = new double[_count];
        foreach (var kind in kinds)
        {
            Array.ForEach(kind.Units, unit => probabilities[unit] = Math.Min(1, factor * kind.Probability));
        }

        return probabilities;
    }

    /// <summary>The units of a cluster that share z, and σ² over the target.</summary>
    private sealed record AlikeUnits(double Z, double Scale, int[] Units)
    {
        public double Probability { get; set; }
    }

    private sealed class Cluster(double rho, List<AlikeUnits> kinds)
    {
        private readonly int _size = kinds.Sum(kind => kind.Units.Length);
        private double _meanZ;

        public List<AlikeUnits> Kinds => kinds;

        private double Expected => Sum(_ => 1);

        public void StartAt(double probability)
        {
            kinds.ForEach(kind => kind.Probability = probability);
            MoveMean(1);
        }

        /// <summary>Moves z̄ toward that of the present probabilities, and gives how far off it was.</summary>
        public double MoveMean(double step)
        {
            var gap = Expected > 0 ? (Sum(z => z) / Expected) - _meanZ : 0;
            _meanZ += step * gap;
            return gap == 0 ? 0 : Math.Abs(gap) / kinds.Max(kind => Math.Abs(kind.Z));
        }

        /// <summary>The expectation of z′R⁻¹z over the cluster's sample: the part of its mean, and the part within it.</summary>
        public double Information()
        {
            if (Expected == 0)
            {
                return 0;
            }

            var mean = Sum(z => z) / Expected;
            var variance = Sum(z => (z - mean) * (z - mean)) / Expected;
            var (ofMean, ofSpread) = OverBinomial(_size, Expected / _size, m =>
                (m / (1 + ((m - 1) * rho)), m == 0 ? 0 : ((m - 1) / (1 - rho)) + (1 / (1 + ((m - 1) * rho))))
            );
            return (ofMean * mean * mean) + (ofSpread * variance);
        }

        /// <summary>Sets the probabilities whose own expected count gives the errors that they assume, and gives that count.</summary>
        public double Settle(double level, double information)
        {
            double Excess(double share) => (Assume(share, level, information) / _size) - share;

            var share = Excess(0) == 0 ? 0 : Root(Excess);
            Assume(share, level, information);
            return share * _size;
        }

        private static double Root(Func<double, double> excess) =>
            Brent.TryFindRoot(excess, 0, 1, 1e-14, 300, out var root) || Math.Abs(excess(root)) < 1e-9
                ? root
                : throw Unsolvable();

        // The expectations of two functions of a binomial count, over all counts within eight deviations and a few.
        private static (double, double) OverBinomial(int trials, double chance, Func<int, (double, double)> values)
        {
            var reach = 5 + (8 * Math.Sqrt(trials * chance * (1 - chance)));
            var last = (int)Math.Min(trials, (trials * chance) + reach);
            var odds = chance / Math.Max(1 - chance, 1e-15);
            var (weight, total, first, second) = (1.0, 0.0, 0.0, 0.0);
            for (var count = (int)Math.Max(0, (trials * chance) - reach); count <= last; count++)
            {
                var (one, other) = values(count);
                total += weight;
                first += weight * one;
                second += weight * other;
                weight *= odds * (trials - count) / (count + 1);
            }

            return (first / total, second / total);
        }

        private double Sum(Func<double, double> ofZ) =>
            kinds.Sum(kind => kind.Probability * kind.Units.Length * ofZ(kind.Z));

        private double Assume(double share, double level, double information)
        {
            var (gamma, gammaSquared) = OverBinomial(_size - 1, share, m =>
            {
                var shrinkage = m * rho / (1 + ((m - 1) * rho));
                return (shrinkage, shrinkage * shrinkage);
            });
            foreach (var kind in kinds)
            {
                var unexplained = (kind.Z * kind.Z) - (2 * kind.Z * _meanZ * gamma) + (_meanZ * _meanZ * gammaSquared);
                var error = kind.Scale * (1 - (rho * gamma) + (unexplained / information));
                kind.Probability = Math.Max(0, 1 - (level / error));
            }

            return Expected;
        }
    }
}
