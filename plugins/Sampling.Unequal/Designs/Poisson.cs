namespace Sampling.Unequal;

/// <summary>Decides each unit independently with its own probability, so that the sample size is random.</summary>
[Component("poisson", Aliases = ["bernoulli"], Citation = "Hájek (1964)", Title = "Poisson sampling")]
public sealed class Poisson(CoordinatedOptions options) : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var targets = Targets.ForRandomSize(options.Probabilities, context);
        return new Sampler(targets, options.PermanentNumbers(context.Frame, targets));
    }

    private sealed class Sampler(Targets targets, double[]? permanent)
        : TargetSampler(targets),
            IIndependentInclusions,
            ISampleProbability,
            IEnumerableSupport
    {
        public bool AllPairsPossible => true;

        public double SupportSize => Math.Pow(2, Targets.Open.Length);

        protected override string Variance => StandardIds.RandomSizeVariance;

        protected override bool UsesPermanentNumbers => permanent is not null;

        public double JointProbability(int first, int second) =>
            first == second
                ? InclusionProbabilities[first]
                : InclusionProbabilities[first] * InclusionProbabilities[second];

        public double LogProbability(Sample sample) =>
            Targets.PlacesOf(sample) is { } places ? LogProbability(places) : double.NegativeInfinity;

        public IEnumerable<(Sample Sample, double Probability)> Support()
        {
            for (var members = 0L; members < SupportSize; members++)
            {
                int[] places =
                [
                    .. Enumerable
                        .Range(0, Math.Min(63, Targets.Open.Length))
                        .Where(place => ((members >> place) & 1) == 1),
                ];
                yield return (Targets.SampleOf(places), Math.Exp(LogProbability(places)));
            }
        }

        protected override void DrawOpen(RandomSource random, List<int> places)
        {
            var probabilities = Targets.OpenProbabilities;
            for (var place = 0; place < probabilities.Length; place++)
            {
                if ((permanent?[place] ?? random.NextDouble()) < probabilities[place])
                {
                    places.Add(place);
                }
            }
        }

        private double LogProbability(int[] places) =>
            Targets
                .OpenProbabilities.Select((p, place) => Math.Log(Array.BinarySearch(places, place) >= 0 ? p : 1 - p))
                .Sum();
    }
}
