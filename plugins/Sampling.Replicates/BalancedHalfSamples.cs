namespace Sampling.Replicates;

/// <summary>
/// Balanced repeated replication: raises one half of each stratum and lowers the other, in a balanced pattern, and
/// repeats the weighting and the estimate.
/// </summary>
[Component(
    "brr",
    Aliases = ["fay"],
    Citation = "McCarthy (1969); Judkins (1990)",
    Title = "balanced repeated replication"
)]
public sealed class BalancedHalfSamples(BalancedHalfSamples.Options options) : IVarianceEstimator
{
    // Strata of more than two primary units are cut into pairs of halves, up to about this many in all.
    private const int MostPairs = 255;

    /// <param name="Fay">The share of its weight that the lowered half keeps. 0.3 or 0.5 suits small domains.</param>
    /// <param name="Correction">Whether to apply the first stage's finite population correction.</param>
    public sealed record Options([Range(0.0, 1.0, MaximumIsExclusive = true)] double Fay = 0, bool Correction = true);

    public IPreparedVariance Prepare(EstimationContext context) =>
        ReplicateVariance.OfPrimaryUnits(context, options.Correction, primaries => new Halves(primaries, options.Fay));

    private sealed class Halves : ReplicateFactors
    {
        private readonly PrimaryStrata _primaries;
        private readonly double _fay;
        private readonly Hadamard _signs;
        private readonly int _pairs;
        private readonly int[] _pairOf;

        // What a primary unit's factor gains where its pair's sign is positive.
        private readonly double[] _changes;

        public Halves(PrimaryStrata primaries, double fay)
        {
            _primaries = primaries;
            _fay = fay;
            _pairOf = new int[primaries.Count];
            _changes = new double[primaries.Count];
            foreach (var (stratum, members) in primaries.Strata.Index())
            {
                var pairs = Math.Clamp(
                    (int)((long)MostPairs * members.Length / primaries.Count),
                    1,
                    members.Length / 2
                );
                foreach (var halves in primaries.Deal(stratum, 2 * pairs).Chunk(2))
                {
                    Place(halves[0], halves[1], _pairs, sign: 1);
                    Place(halves[1], halves[0], _pairs, sign: -1);
                    _pairs++;
                }
            }

            _signs = new(_pairs + 1);
        }

        public override int Count => _signs.Order;

        public override double DegreesOfFreedom => _pairs == 0 ? double.PositiveInfinity : _pairs;

        public override double Coefficient(int replicate) => 1 / (Count * (1 - _fay) * (1 - _fay));

        public override void Write(int replicate, Span<double> factors)
        {
            // The first column is all positive, and would not balance.
            int[] signs = [.. Enumerable.Range(1, _pairs).Select(column => _signs[replicate, column])];
            var ofPrimaries = new double[_changes.Length];
            for (var primary = 0; primary < ofPrimaries.Length; primary++)
            {
                ofPrimaries[primary] = 1 + (signs[_pairOf[primary]] * _changes[primary]);
            }

            _primaries.Spread(ofPrimaries, factors);
        }

        // Halves of unequal sizes change in inverse proportion, which keeps a total's variance unbiased.
        private void Place(int[] half, int[] other, int pair, int sign)
        {
            foreach (var primary in half)
            {
                var change = (1 - _fay) * Math.Sqrt(_primaries.Correction(primary) * other.Length / half.Length);
                _pairOf[primary] = pair;
                _changes[primary] =
                    change <= 1
                        ? sign * change
                        : throw new NotApplicableException(
                            "a stratum cannot be cut into equal halves, and unequal ones would get negative weights. "
                                + "Use `variance: {type: brr, fay: 0.3}`, or 'jackknife'."
                        );
            }
        }
    }
}
