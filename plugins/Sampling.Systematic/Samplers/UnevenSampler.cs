namespace Sampling.Systematic;

/// <summary>Takes every k-th unit to the end of a list that k does not divide, so that early starts get one more.</summary>
internal sealed class UnevenSampler(int count, int interval)
    : ISampler,
        IInclusionProbabilities,
        IJointProbabilities,
        IEnumerableSupport
{
    // The expansion by k is unbiased, but one unit more or less moves it by a whole k·ȳ. The sample mean has only the
    // small bias of Naidoo (2013), Theorem 3.3.
    public SamplerTraits Traits { get; } = new() { Estimator = "sample-mean", Variance = SuccessiveDifferences.Id };

    public ImmutableArray<double> InclusionProbabilities { get; } = [.. Enumerable.Repeat(1.0 / interval, count)];

    public bool AllPairsPossible => false;

    public double SupportSize => interval;

    public double ExpectedSize => (double)count / interval;

    public double JointProbability(int first, int second) => (first - second) % interval == 0 ? 1.0 / interval : 0;

    public Sample Draw(RandomSource random) => SampleOf(random.Next(interval));

    public IEnumerable<(Sample Sample, double Probability)> Support() =>
        Enumerable.Range(0, interval).Select(start => (SampleOf(start), 1.0 / interval));

    private Sample SampleOf(int start)
    {
        var size = ((count - 1 - start) / interval) + 1;
        return new([.. Enumerable.Range(0, size).Select(block => start + (block * interval))]);
    }
}
