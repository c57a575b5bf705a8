namespace Sampling.Unequal;

/// <summary>
/// Makes n independent draws with probability proportional to size, so that a unit may repeat and n may exceed N.
/// </summary>
[Component(
    "pps-with-replacement",
    Aliases = ["multinomial"],
    Citation = "Hansen and Hurwitz (1943)",
    Title = "unequal-probability sampling with replacement"
)]
public sealed class PpsWithReplacement(PpsWithReplacement.Options options) : IDesign
{
    /// <param name="Probabilities">
    /// The rule for each unit's share of a draw. No unit is capped, and a column is scaled to sum to 1.
    /// </param>
    public sealed record Options([DefaultComponent("equal")] IProbabilityRule Probabilities);

    public ISampler Prepare(DesignContext context)
    {
        var rule = Shares(context);
        var size =
            context.Size is null && rule.WholeTotal is > 1 and var total
                ? total
                : context.RequireSize(withReplacement: true);
        return rule.Total > 0
            ? new Sampler(ImmutableArray.CreateRange(rule.Values, value => value / rule.Total), size, rule)
            : throw new NotApplicableException("every unit has probability 0, so there is nothing to draw.");
    }

    // At a size of 1 a rule caps nothing. A rule with values of its own refuses that size, and is asked for them as
    // they are.
    private UnitProbabilities Shares(DesignContext context)
    {
        try
        {
            return options.Probabilities.Compute(context with { Size = context.Size is null ? null : 1 });
        }
        catch (InputException) when (OwnValues(context) is { } own)
        {
            return own;
        }
    }

    private UnitProbabilities? OwnValues(DesignContext context)
    {
        try
        {
            return options.Probabilities.Compute(context with { Size = null });
        }
        catch (InputException)
        {
            return null;
        }
    }

    private sealed class Sampler(ImmutableArray<double> shares, int size, UnitProbabilities rule)
        : ISampler,
            ISelectionCounts,
            IInclusionProbabilities,
            IJointProbabilities
    {
        private readonly WeightedChoice _choice = new(shares);

        public SamplerTraits Traits { get; } =
            new()
            {
                FixedSize = size,
                WithReplacement = true,
                Estimator = rule.Estimator,
            };

        public ImmutableArray<double> ExpectedCounts { get; } =
            ImmutableArray.CreateRange(shares, share => size * share);

        public ImmutableArray<double> InclusionProbabilities { get; } =
            ImmutableArray.CreateRange(shares, share => AtLeastOnce(share, size));

        public IReadOnlyList<OutputColumn> ProbabilityColumns => rule.Columns;

        public bool AllPairsPossible => size > 1;

        public double ExpectedProduct(int first, int second) =>
            ExpectedCounts[first] * (((size - 1) * shares[second]) + (first == second ? 1 : 0));

        public double JointProbability(int first, int second)
        {
            if (first == second)
            {
                return InclusionProbabilities[first];
            }

            if (size == 1)
            {
                return 0;
            }

            var either = AtLeastOnce(shares[first] + shares[second], size);
            return Math.Max(0, InclusionProbabilities[first] + InclusionProbabilities[second] - either);
        }

        public Sample Draw(RandomSource random)
        {
            var units = new int[size];
            for (var draw = 0; draw < size; draw++)
            {
                units[draw] = _choice.Next(random);
            }

            return new(units);
        }

        // 1 − (1 − p)ⁿ by doubling the draws, which keeps its digits when p is tiny.
        private static double AtLeastOnce(double share, int draws)
        {
            var hit = 0.0;
            for (var block = Math.Min(1, share); draws > 0; draws >>= 1, block *= 2 - block)
            {
                hit += (draws & 1) * block * (1 - hit);
            }

            return hit;
        }
    }
}
