using Sampling.Reporting;

namespace Sampling.Weighting;

/// <summary>
/// Cuts extreme weights back to a limit, and scales the others so that the sum stays. It trades some bias for a
/// smaller variance.
/// </summary>
[Component("trim", Citation = "Potter (1990)", Title = "trimming of the weights")]
public sealed class Trim(Trim.Options options) : IAdjustment
{
    private const double DefaultTimesMedian = 5;

    /// <param name="Upper">The greatest weight.</param>
    /// <param name="Lower">The least weight.</param>
    /// <param name="TimesMedian">The greatest weight, as a multiple of the median. It is 5 if no limit is given.</param>
    public sealed record Options(
        [Range(double.Epsilon, double.MaxValue)] double? Upper = null,
        [Range(double.Epsilon, double.MaxValue)] double? Lower = null,
        [Range(1.0, double.MaxValue, MinimumIsExclusive = true)] double? TimesMedian = null
    ) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (Upper is not null && TimesMedian is not null)
            {
                yield return new("give `upper` or `times-median`, not both.");
            }

            if (Lower >= Upper)
            {
                yield return new("`lower` must be below `upper`.");
            }
        }
    }

    public IPreparedAdjustment Prepare(AdjustmentContext context) => new Prepared(options, context);

    private sealed class Prepared(Options options, AdjustmentContext context) : IPreparedAdjustment
    {
        private const int Bisections = 100;

        public AdjustedWeights Adjust(ImmutableArray<double> weights)
        {
            bool TakesPart(int row) => weights[row] != 0 && context.IsEligible(row);
            double[] sorted = [.. weights.Where((_, row) => TakesPart(row))];
            Array.Sort(sorted);
            var (lower, upper) = Limits(sorted);
            var scale = CommonFactor(sorted, lower, upper);

            double Trimmed(double weight) => Math.Clamp(scale * weight, lower, upper);
            bool IsCut(int row) => TakesPart(row) && Trimmed(weights[row]) != scale * weights[row];
            double? KeptFactor(double weight, int row) =>
                IsCut(row) ? Trimmed(weight) / weight
                : TakesPart(row) ? null
                : 1;

            var kept = new KeptTrimming([.. weights.Select(KeptFactor)]);
            var cut = Enumerable.Range(0, weights.Length).Count(IsCut);
            return kept.Adjust(weights) with
            {
                Weights = [.. weights.Select((weight, row) => TakesPart(row) ? Trimmed(weight) : weight)],
                Description = $"{Rounding.Count(cut)} of the weights were trimmed to {InWords(lower, upper)}",
                InReplicates = kept,
            };
        }

        private static string InWords(double lower, double upper) =>
            string.Join(
                " and ",
                new[] { (Words: "at least", Limit: lower), (Words: "at most", Limit: upper) }
                    .Where(side => double.IsFinite(side.Limit))
                    .Select(side => $"{side.Words} {Rounding.Significant(side.Limit)}")
            );

        // Trimming and sharing out by turns ends where one factor, cut off at the limits, gives the old sum.
        private static double CommonFactor(double[] sorted, double lower, double upper)
        {
            if (sorted[0] >= lower && sorted[^1] <= upper)
            {
                return 1;
            }

            var sum = sorted.Sum();
            var (low, high) = (1e-12, 1e12);
            for (var step = 0; step < Bisections && Math.BitIncrement(low) < high; step++)
            {
                var middle = Math.Sqrt(low * high);
                var trimmed = 0.0;
                foreach (var weight in sorted)
                {
                    trimmed += Math.Clamp(middle * weight, lower, upper);
                }

                (low, high) = trimmed < sum ? (middle, high) : (low, middle);
            }

            return high;
        }

        private (double Lower, double Upper) Limits(double[] sorted)
        {
            var times = options.TimesMedian ?? (options is { Upper: null, Lower: null } ? DefaultTimesMedian : null);
            var median = (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
            var upper = options.Upper ?? (times * median) ?? double.PositiveInfinity;
            var lower = options.Lower ?? double.NegativeInfinity;
            var mean = sorted.Average();
            var isWithin = sorted[0] >= lower && sorted[^1] <= upper;
            return isWithin || (lower < mean && mean < upper)
                ? (lower, upper)
                : throw new InputException(
                    $"weights of {InWords(lower, upper)} cannot keep their sum, since their mean is "
                        + $"{Rounding.Significant(mean)}. Widen the limits."
                );
        }
    }
}
