namespace Released.Methods;

/// <summary>Every k-th unit round a circle, from a random start.</summary>
[Component("systematic")]
public sealed class Systematic : IDesign
{
    public ISampler Prepare(DesignContext context) => new Sampler(context.Frame.Count, context.RequireSize());

    private sealed class Sampler(int units, int n) : ISampler, IInclusionProbabilities
    {
        public SamplerTraits Traits { get; } = new() { FixedSize = n };

        public ImmutableArray<double> InclusionProbabilities { get; } =
        [.. Enumerable.Repeat((double)n / units, units)];

        public Sample Draw(RandomSource random)
        {
            var start = random.Next(units);
            var interval = units / n;
            return new Sample([.. Enumerable.Range(0, n).Select(step => (start + (step * interval)) % units).Order()]);
        }
    }
}
