namespace Sampling.Unequal;

/// <summary>A design of fixed size that gives every set of open units a known, positive probability.</summary>
internal abstract class RejectiveSampler(Targets targets)
    : JointTargetSampler(targets),
        ISampleProbability,
        IEnumerableSupport
{
    /// <summary>
    /// Past this many random units, summing over all pairs is slow, and the approximation's error of order 1/n is
    /// negligible.
    /// </summary>
    private const int MostForExactVariance = 2000;

    public override bool AllPairsPossible => Targets.OpenSize > 1 || Targets.Open.Length == 0;

    public double SupportSize =>
        Enumerable
            .Range(0, Targets.OpenSize)
            .Aggregate(1.0, (ways, k) => Math.Round(ways * (Targets.Open.Length - k) / (k + 1)));

    protected override string? Variance =>
        Targets.OpenSize > MostForExactVariance ? HighEntropy : StandardIds.FixedSizeVariance;

    public double LogProbability(Sample sample) =>
        Targets.PlacesOf(sample) is { } places && places.Length == Targets.OpenSize
            ? LogProbability(places)
            : double.NegativeInfinity;

    public IEnumerable<(Sample Sample, double Probability)> Support()
    {
        int[] places = [.. Enumerable.Range(0, Targets.OpenSize)];
        while (true)
        {
            yield return (Targets.SampleOf(places), Math.Exp(LogProbability(places)));
            var last = places.Length - 1;
            while (last >= 0 && places[last] == Targets.Open.Length - places.Length + last)
            {
                last--;
            }

            if (last < 0)
            {
                yield break;
            }

            places[last]++;
            for (var i = last + 1; i < places.Length; i++)
            {
                places[i] = places[i - 1] + 1;
            }
        }
    }

    protected abstract double OpenLogProbability(int[] places);

    private double LogProbability(int[] places) => places.Length == 0 ? 0 : OpenLogProbability(places);
}
