namespace Sampling.ModelBased;

/// <summary>A purposive design: a few equally good samples, of which the seed picks one.</summary>
internal sealed class TiedSamples : ISampler, IEnumerableSupport, IFindings
{
    private readonly Sample[] _samples;

    public TiedSamples(IEnumerable<int[]> samples, string? estimator = null)
    {
        _samples =
        [
            .. samples
                .Select(units => (int[])[.. units.Order()])
                .Distinct(SameUnits.Comparer)
                .Select(units => new Sample(units)),
        ];
        Traits = new() { FixedSize = _samples[0].Count, Estimator = estimator };
    }

    public SamplerTraits Traits { get; }

    public double SupportSize => _samples.Length;

    public string Findings { get; init; } = "";

    /// <summary>The same sample counted from the other end of the list.</summary>
    public static int[] Mirror(int[] units, int count) => [.. units.Select(unit => count - 1 - unit).Order()];

    public T? As<T>()
        where T : class => typeof(T) == typeof(IFindings) && Findings == "" ? null : this as T;

    public Sample Draw(RandomSource random) => _samples[random.Next(_samples.Length)];

    public IEnumerable<(Sample Sample, double Probability)> Support() =>
        _samples.Select(sample => (sample, 1.0 / _samples.Length));
}
