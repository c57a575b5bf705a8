namespace Sampling.Replicates;

/// <summary>
/// Redraws all but one of each stratum's primary units with replacement, and repeats the weighting and the estimate.
/// </summary>
[Component(
    "bootstrap",
    Aliases = ["rao-wu"],
    Citation = "Rao and Wu (1988); Rao, Wu and Yue (1992)",
    Title = "the rescaled bootstrap"
)]
public sealed class Bootstrap(Bootstrap.Options options) : IVarianceEstimator
{
    /// <param name="Replicates">The number of replicates. With 500, chance moves a standard error by about 3%.</param>
    /// <param name="Correction">Whether to apply the first stage's finite population correction.</param>
    public sealed record Options([Range(2, 100_000)] int Replicates = 500, bool Correction = true);

    public IPreparedVariance Prepare(EstimationContext context) =>
        ReplicateVariance.OfPrimaryUnits(context, options.Correction, primaries => new Redrawn(
            primaries,
            options.Replicates
        ));

    private sealed class Redrawn(PrimaryStrata primaries, int count) : ReplicateFactors
    {
        private readonly double[] _shrinkage =
        [
            .. Enumerable.Range(0, primaries.Count).Select(primary => Math.Sqrt(primaries.Correction(primary))),
        ];

        public override int Count => count;

        public override double DegreesOfFreedom =>
            primaries.Count == 0 ? double.PositiveInfinity : Math.Min(primaries.DegreesOfFreedom, count - 1);

        public override double Coefficient(int replicate) => 1.0 / count;

        // A unit drawn m times gets 1 − λ + λ·m·n/(n − 1), where λ is the root of its correction.
        public override void Write(int replicate, Span<double> factors)
        {
            var random = primaries.Random("bootstrap", replicate);
            var ofPrimaries = new double[primaries.Count];
            foreach (var members in primaries.Strata)
            {
                var perDraw = members.Length / (members.Length - 1.0);
                for (var draw = 1; draw < members.Length; draw++)
                {
                    ofPrimaries[members[random.Next(members.Length)]] += perDraw;
                }
            }

            for (var primary = 0; primary < ofPrimaries.Length; primary++)
            {
                ofPrimaries[primary] = 1 + (_shrinkage[primary] * (ofPrimaries[primary] - 1));
            }

            primaries.Spread(ofPrimaries, factors);
        }
    }
}
