namespace Sampling.Basic;

/// <summary>Simple random sampling: every set of n units is equally likely.</summary>
[Component("srs", Aliases = ["simple-random", "srswor"], Citation = "Cochran (1977)", Title = "simple random sampling")]
public sealed class SimpleRandom(IComponentFactory components) : IDesign
{
    // Where candidate points stand for unequal parts of an area, uniform points take them in proportion to those.
    public ISampler Prepare(DesignContext context) =>
        context.Frame.Measures is { } measures && measures.AsSpan().ContainsAnyExcept(measures[0])
            ? components.Create<IDesign>("{type: systematic-pps, order: random}").Prepare(context)
            : new Sampler(context.Frame.Count, context.RequireSize());

    private sealed class Sampler(int units, int n)
        : ISampler,
            IInclusionProbabilities,
            IJointProbabilities,
            IExchangeableInclusions,
            IEnumerableSupport,
            ISampleProbability
    {
        public SamplerTraits Traits { get; } =
            new()
            {
                FixedSize = n,
                Variance = "simple-random",
                Enlargement = Enlargement.AtRandom,
            };

        public ImmutableArray<double> InclusionProbabilities { get; } =
        [.. Enumerable.Repeat((double)n / units, units)];

        public bool AllPairsPossible => n > 1 || units == 1;

        public double SupportSize => Math.Round(Math.Exp(LogSupportSize()));

        public Sample Draw(RandomSource random) => new(random.Choose(units, n));

        public double JointProbability(int first, int second) =>
            first == second ? (double)n / units : (double)n / units * (n - 1) / (units - 1);

        public double LogProbability(Sample sample) =>
            sample.Count == n && sample.Units.Distinct().Count(unit => (uint)unit < (uint)units) == n
                ? -LogSupportSize()
                : double.NegativeInfinity;

        public IEnumerable<(Sample Sample, double Probability)> Support()
        {
            var probability = 1 / SupportSize;
            int[] chosen = [.. Enumerable.Range(0, n)];
            while (true)
            {
                yield return (new(chosen), probability);
                var moved = n - 1;
                while (moved >= 0 && chosen[moved] == units - n + moved)
                {
                    moved--;
                }

                if (moved < 0)
                {
                    yield break;
                }

                chosen[moved]++;
                for (var later = moved + 1; later < n; later++)
                {
                    chosen[later] = chosen[later - 1] + 1;
                }
            }
        }

        private double LogSupportSize() =>
            Enumerable.Range(0, Math.Min(n, units - n)).Sum(k => Math.Log((double)(units - k) / (k + 1)));
    }
}
