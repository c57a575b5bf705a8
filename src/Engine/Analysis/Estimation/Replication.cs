namespace Sampling.Engine.Analysis.Estimation;

/// <summary>What the replicates say of one estimate, on the scale of its influences.</summary>
/// <param name="Variance">The variance.</param>
/// <param name="Dropped">The number of replicates that gave no estimate.</param>
/// <param name="Refusal">Why there is no variance, if there is none.</param>
internal sealed record ReplicatedVariance(
    VarianceEstimate Variance,
    int Dropped,
    NotApplicableException? Refusal = null
);

/// <summary>Weights each replicate of a sample once, and takes all the estimates from it.</summary>
/// <remarks>The replicates are added up in order, so the number of threads changes nothing.</remarks>
internal static class Replication
{
    private const int ReplicatesInBlock = 32;

    /// <param name="sample">The sample.</param>
    /// <param name="points">Its estimates.</param>
    /// <param name="parallel">The threads to use; null for the caller's alone.</param>
    public static ReplicatedVariance[] Of(
        WeightedSample sample,
        IReadOnlyList<DomainPoint> points,
        ParallelOptions? parallel
    )
    {
        try
        {
            var replicates = sample.Replicates;
            var departures = new Departures[points.Count];
            var values = Numerics.Vectors.Zeros(Math.Min(ReplicatesInBlock, replicates.Count), points.Count);
            for (var first = 0; first < replicates.Count; first += ReplicatesInBlock)
            {
                var count = Math.Min(ReplicatesInBlock, replicates.Count - first);
                ForEach(sample, first, count, parallel, (replicate, weights) =>
                {
                    for (var point = 0; point < points.Count; point++)
                    {
                        values[replicate - first][point] = points[point].ValueUnder(weights) - points[point].Value;
                    }
                });
                for (var place = 0; place < count; place++)
                {
                    var coefficient = replicates.Coefficient(first + place);
                    for (var point = 0; point < points.Count; point++)
                    {
                        departures[point].Add(values[place][point], coefficient);
                    }
                }
            }

            return [.. departures.Select((sums, point) => sums.Variance(replicates, points[point].Divisor))];
        }
        catch (NotApplicableException refusal)
        {
            return [.. points.Select(_ => new ReplicatedVariance(default, 0, refusal))];
        }
    }

    /// <summary>Calls back with the final weights of the rows in use in each of some replicates.</summary>
    /// <exception cref="NotApplicableException">A replicate cannot be weighted.</exception>
    public static void ForEach(
        WeightedSample sample,
        int first,
        int count,
        ParallelOptions? parallel,
        Action<int, ImmutableArray<double>> use
    )
    {
        var replicates = sample.Replicates;
        var faults = new InputException?[count];
        void Weigh(int place)
        {
            var factors = new double[sample.Drawn.Count];
            replicates.Write(first + place, factors);
            try
            {
                use(first + place, sample.ReplicateWeights(factors));
            }
            catch (InputException fault)
            {
                faults[place] = fault;
            }
        }

        if (parallel is null)
        {
            for (var place = 0; place < count; place++)
            {
                Weigh(place);
            }
        }
        else
        {
            Parallel.For(0, count, parallel, Weigh);
        }

        if (Array.FindIndex(faults, fault => fault is not null) is >= 0 and var failed)
        {
            throw new NotApplicableException(
                $"replicate {first + failed + 1} cannot be weighted as the sample was. There, {faults[failed]!.Problems[0].Message}"
            );
        }
    }

    /// <summary>The sums over the replicates of one estimate's departures from its value in the sample.</summary>
    private struct Departures
    {
        private int _count;
        private double _plainSum;
        private double _coefficients;
        private double _droppedCoefficients;
        private double _sum;
        private double _squares;

        public void Add(double departure, double coefficient)
        {
            if (double.IsNaN(departure))
            {
                _droppedCoefficients += coefficient;
                return;
            }

            _count++;
            _plainSum += departure;
            _coefficients += coefficient;
            _sum += coefficient * departure;
            _squares += coefficient * departure * departure;
        }

        // The replicates that gave an estimate stand for those that did not.
        public readonly ReplicatedVariance Variance(ReplicateFactors replicates, double divisor)
        {
            var dropped = replicates.Count - _count;
            if (dropped > 0 && _coefficients == 0)
            {
                return new(default, dropped, new("no replicate gives this estimate."));
            }

            var centre = replicates.CentresOnMean ? _plainSum / _count : 0;
            var variance = Math.Max(0, _squares - (2 * centre * _sum) + (centre * centre * _coefficients));
            var inflation = dropped == 0 ? 1 : 1 + (_droppedCoefficients / _coefficients);
            return new(new(variance * inflation * divisor * divisor, replicates.DegreesOfFreedom), dropped);
        }
    }
}
