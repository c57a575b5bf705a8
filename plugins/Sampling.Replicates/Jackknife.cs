namespace Sampling.Replicates;

/// <summary>
/// Drops each primary unit in turn, gives its weight to the rest of its stratum, and repeats the weighting and the
/// estimate.
/// </summary>
[Component("jackknife", Citation = "Krewski and Rao (1981)", Title = "the jackknife")]
public sealed class Jackknife(Jackknife.Options options) : IVarianceEstimator
{
    /// <summary>Each replicate is a pass over the sample.</summary>
    private const double MostWork = 2e9;

    /// <param name="Groups">
    /// The most replicates in a stratum. One with more primary units drops them in random groups.
    /// </param>
    /// <param name="Correction">Whether to apply the first stage's finite population correction.</param>
    public sealed record Options([Range(2, int.MaxValue)] int? Groups = null, bool Correction = true);

    public IPreparedVariance Prepare(EstimationContext context) =>
        ReplicateVariance.OfPrimaryUnits(context, options.Correction, primaries =>
            options.Groups is null && (double)primaries.Count * primaries.Count > MostWork
                ? throw new NotApplicableException(
                    $"the jackknife would need {primaries.Count} replicates. Drop the units in groups, with "
                        + "`variance: {type: jackknife, groups: 20}`, or use 'bootstrap'."
                )
                : new Dropped(primaries, options.Groups ?? int.MaxValue)
        );

    private sealed class Dropped(PrimaryStrata primaries, int mostGroups) : ReplicateFactors
    {
        private readonly List<(int[] Stratum, int[] Group)> _replicates =
        [
            .. primaries.Strata.SelectMany(
                (members, stratum) =>
                    primaries.Deal(stratum, Math.Min(mostGroups, members.Length)).Select(group => (members, group))
            ),
        ];

        public override int Count => _replicates.Count;

        public override double DegreesOfFreedom =>
            Count == 0 ? double.PositiveInfinity : Count - primaries.Strata.Length;

        // The share that is kept makes the sum unbiased for a total, with groups of any sizes.
        public override double Coefficient(int replicate) =>
            KeptShare(replicate) * _replicates[replicate].Group.Average(primaries.Correction);

        public override void Write(int replicate, Span<double> factors)
        {
            var (stratum, group) = _replicates[replicate];
            var ofPrimaries = new double[primaries.Count];
            Array.Fill(ofPrimaries, 1);
            var raised = 1 / KeptShare(replicate);
            Array.ForEach(stratum, primary => ofPrimaries[primary] = raised);
            Array.ForEach(group, primary => ofPrimaries[primary] = 0);
            primaries.Spread(ofPrimaries, factors);
        }

        private double KeptShare(int replicate) =>
            1 - ((double)_replicates[replicate].Group.Length / _replicates[replicate].Stratum.Length);
    }
}
