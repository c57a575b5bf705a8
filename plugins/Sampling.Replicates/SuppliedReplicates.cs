namespace Sampling.Replicates;

/// <summary>Which estimate the replicates' departures are measured from.</summary>
public enum ReplicateCentre
{
    /// <summary>That of the full sample.</summary>
    Estimate,

    /// <summary>The mean of the replicates' own.</summary>
    Mean,
}

/// <summary>
/// Repeats the weighting and the estimate with replicate weights that came with the data. `survey.replicates` sets it
/// up.
/// </summary>
[Component("replicate-weights", Citation = "Rust and Rao (1996)", Title = "the supplied replicate weights")]
public sealed class SuppliedReplicates(SuppliedReplicates.Options options) : IVarianceEstimator
{
    /// <param name="Columns">A column of weights for each replicate.</param>
    /// <param name="Scale">What a squared departure is multiplied by: one number, or one for each replicate.</param>
    /// <param name="Multipliers">Whether the columns multiply the design weight, rather than replace it.</param>
    /// <param name="Centre">What the departures are measured from: the full sample's estimate, or the replicates' mean.</param>
    /// <param name="DegreesOfFreedom">By default one less than the number of replicates.</param>
    public sealed record Options(
        [Column] [MinLength(2)] IReadOnlyList<string> Columns,
        [Range(0.0, double.MaxValue)] IReadOnlyList<double> Scale,
        bool Multipliers = false,
        ReplicateCentre Centre = ReplicateCentre.Estimate,
        [Range(1.0, double.MaxValue)] double? DegreesOfFreedom = null
    ) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (Scale.Count != 1 && Scale.Count != Columns.Count)
            {
                yield return new(
                    $"`scale` has {Scale.Count} numbers for {Columns.Count} replicates. Give one, or one for each.",
                    [nameof(Scale)]
                );
            }
        }
    }

    public IPreparedVariance Prepare(EstimationContext context)
    {
        List<ImmutableArray<double>> columns = [.. options.Columns.Select(context.Frame.Numbers)];
        var counts = context.RequireExpectedCounts();
        return new ReplicateVariance(sample => new Supplied(options, columns, counts, sample), _ => 0);
    }

    private sealed class Supplied(
        Options options,
        List<ImmutableArray<double>> columns,
        ImmutableArray<double> counts,
        Sample sample
    ) : ReplicateFactors
    {
        public override int Count => columns.Count;

        public override double DegreesOfFreedom => options.DegreesOfFreedom ?? Count - 1;

        public override bool CentresOnMean => options.Centre == ReplicateCentre.Mean;

        public override double Coefficient(int replicate) => options.Scale[options.Scale.Count == 1 ? 0 : replicate];

        // A unit without weight has an infinite count, and takes no part.
        public override void Write(int replicate, Span<double> factors)
        {
            var column = columns[replicate];
            for (var row = 0; row < factors.Length; row++)
            {
                var unit = sample.Units[row];
                var isFactor = options.Multipliers || double.IsInfinity(counts[unit]);
                factors[row] = isFactor ? column[unit] : column[unit] * counts[unit];
            }
        }
    }
}
