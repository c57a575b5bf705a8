namespace Sampling.Unequal;

/// <summary>
/// The purposive cut-off sample of the n largest units, with ties in frame order; optimal under the ratio model.
/// </summary>
[Component(
    "largest",
    Aliases = ["cut-off"],
    Citation = "Royall (1970)",
    Title = "a purposive choice of the largest units"
)]
public sealed class Largest(Largest.Options options) : IDesign
{
    /// <param name="Size">The column that ranks the units.</param>
    public sealed record Options([Column] string Size);

    public ISampler Prepare(DesignContext context) =>
        new Sampler(new(Places(context.Frame.Numbers(options.Size).AsSpan(), context.RequireSize())));

    /// <summary>The places of the largest values, largest first, with ties in their own order.</summary>
    internal static int[] Places(ReadOnlySpan<double> values, int count)
    {
        PriorityQueue<int, (double Value, int Earliness)> kept = new(count);
        for (var place = 0; place < values.Length && count > 0; place++)
        {
            if (kept.Count < count)
            {
                kept.Enqueue(place, (values[place], -place));
            }
            else if (values[place] > values[kept.Peek()])
            {
                kept.DequeueEnqueue(place, (values[place], -place));
            }
        }

        var places = new int[kept.Count];
        for (var rank = places.Length - 1; rank >= 0; rank--)
        {
            places[rank] = kept.Dequeue();
        }

        return places;
    }

    private sealed class Sampler(Sample sample) : ISampler, IEnumerableSupport
    {
        public SamplerTraits Traits { get; } = new() { FixedSize = sample.Count };

        public double SupportSize => 1;

        public Sample Draw(RandomSource random) => sample;

        public IEnumerable<(Sample Sample, double Probability)> Support() => [(sample, 1)];
    }
}
