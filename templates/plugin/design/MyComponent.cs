namespace Example.Plugin;

/// <summary>Draws each unit in turn with the chance that keeps all samples of size n equally likely.</summary>
[Component("my-component", Citation = "Fan, Muller and Rezucha (1962)")]
public sealed class MyComponent : IDesign
{
    // Work that all draws share belongs here. For options, take a record whose name ends in Options in the constructor.
    public ISampler Prepare(DesignContext context) => new Sampler(context.Frame.Count, context.RequireSize());

    // Each further interface is a claim: `sampling plugin check` tests it, and the tasks then rely on it.
    private sealed class Sampler(int units, int n) : ISampler, IInclusionProbabilities, IJointProbabilities
    {
        public SamplerTraits Traits { get; } = new() { FixedSize = n };

        public ImmutableArray<double> InclusionProbabilities { get; } =
        [.. Enumerable.Repeat((double)n / units, units)];

        public bool AllPairsPossible => n > 1;

        public double JointProbability(int first, int second) =>
            first == second ? (double)n / units : (double)n / units * (n - 1) / (units - 1);

        // Called from many threads at once. All randomness must come from `random`.
        public Sample Draw(RandomSource random)
        {
            var chosen = new List<int>(n);
            for (var unit = 0; chosen.Count < n; unit++)
            {
                if (random.Next(units - unit) < n - chosen.Count)
                {
                    chosen.Add(unit);
                }
            }

            return new Sample([.. chosen]);
        }
    }
}
