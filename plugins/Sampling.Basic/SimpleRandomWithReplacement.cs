namespace Sampling.Basic;

/// <summary>Simple random sampling with replacement: n independent draws, each of any unit with equal chance.</summary>
[Component(
    "srs-with-replacement",
    Aliases = ["srswr"],
    Citation = "Cochran (1977)",
    Title = "simple random sampling with replacement"
)]
public sealed class SimpleRandomWithReplacement : IDesign
{
    public ISampler Prepare(DesignContext context) =>
        new Sampler(context.Frame.Count, context.RequireSize(withReplacement: true));

    private sealed class Sampler(int units, int n)
        : ISampler,
            IInclusionProbabilities,
            ISelectionCounts,
            IJointProbabilities,
            IExchangeableInclusions
    {
        private readonly double _one = AtLeastOnce(1.0 / units, n),
            _either = AtLeastOnce(Math.Min(1, 2.0 / units), n);

        public SamplerTraits Traits { get; } = new() { FixedSize = n, WithReplacement = true };

        public ImmutableArray<double> InclusionProbabilities { get; } =
        [.. Enumerable.Repeat(AtLeastOnce(1.0 / units, n), units)];

        public ImmutableArray<double> ExpectedCounts { get; } = [.. Enumerable.Repeat((double)n / units, units)];

        public bool AllPairsPossible => n > 1 || units == 1;

        public Sample Draw(RandomSource random)
        {
            var drawn = new int[n];
            for (var row = 0; row < n; row++)
            {
                drawn[row] = random.Next(units);
            }

            return new(drawn);
        }

        public double JointProbability(int first, int second)
        {
            if (first == second)
            {
                return _one;
            }

            return n == 1 ? 0 : (2 * _one) - _either;
        }

        // The counts are multinomial.
        public double ExpectedProduct(int first, int second) =>
            ((double)n / units * (n - 1) / units) + (first == second ? (double)n / units : 0);

        // 1 − (1 − p)ⁿ by squaring the complement, which keeps its digits when p is tiny.
        private static double AtLeastOnce(double p, int draws)
        {
            var result = 0.0;
            for (; draws > 0; draws >>= 1, p *= 2 - p)
            {
                result += (draws & 1) * p * (1 - result);
            }

            return result;
        }
    }
}
