namespace Sampling.Unequal;

/// <summary>
/// Lays the probabilities end to end and takes the units at a random start and every whole step after it.
/// </summary>
[Component(
    "systematic-pps",
    Aliases = ["madow"],
    Citation = "Madow (1949)",
    Title = "systematic sampling with unequal probabilities"
)]
public sealed class SystematicPps(SystematicPps.Options options) : IDesign
{
    /// <summary>The order in which units are laid out.</summary>
    public enum Listing
    {
        Frame,
        Random,
    }

    /// <param name="Probabilities">The rule for the inclusion probabilities.</param>
    /// <param name="Order">
    /// The frame's order, which spreads the sample along it, or a new random one for each draw.
    /// </param>
    public sealed record Options(
        [DefaultComponent("equal")] IProbabilityRule Probabilities,
        Listing Order = Listing.Frame
    );

    public ISampler Prepare(DesignContext context)
    {
        var targets = Targets.ForFixedSize(options.Probabilities, context);
        if (options.Order == Listing.Random)
        {
            return new Shuffled(targets);
        }

        var sampler = new InFrameOrder(targets);
        if (!sampler.AllPairsPossible)
        {
            context.Diagnostics.Warn(
                "systematic sampling in frame order never draws some pairs of units together, so no variance "
                    + "estimate is unbiased."
            );
        }

        return sampler;
    }

    /// <summary>The running sums from 0 to exactly <paramref name="size"/>.</summary>
    private static double[] Edges(double[] probabilities, int size)
    {
        var edges = new double[probabilities.Length + 1];
        var lost = 0.0;
        for (var place = 0; place < probabilities.Length; place++)
        {
            var term = probabilities[place] - lost;
            edges[place + 1] = edges[place] + term;
            lost = edges[place + 1] - edges[place] - term;
        }

        edges[^1] = size;
        return edges;
    }

    private static void Select(double[] edges, double start, List<int> places)
    {
        var (size, place) = ((int)edges[^1], -1);
        for (var step = 0; step < size; step++)
        {
            // The bounds keep the units distinct even where rounding stretches one past a whole step.
            int low = place + 1,
                high = edges.Length - 1 - (size - step);
            while (low < high)
            {
                var middle = (low + high) >>> 1;
                (low, high) = edges[middle + 1] > start + step ? (low, middle) : (middle + 1, high);
            }

            place = low;
            places.Add(place);
        }
    }

    private sealed class Shuffled(Targets targets) : TargetSampler(targets)
    {
        protected override void DrawOpen(RandomSource random, List<int> places)
        {
            int[] order = [.. Enumerable.Range(0, Targets.Open.Length)];
            random.Shuffle(order.AsSpan());
            Select(
                Edges(Array.ConvertAll(order, place => Targets.OpenProbabilities[place]), Targets.OpenSize),
                random.NextDouble(),
                places
            );
            for (var i = 0; i < places.Count; i++)
            {
                places[i] = order[places[i]];
            }
        }
    }

    private sealed class InFrameOrder : JointTargetSampler, IEnumerableSupport
    {
        private const double NarrowestInterval = 1e-12;
        private readonly double[] _edges;

        public InFrameOrder(Targets targets)
            : base(targets)
        {
            _edges = Edges(targets.OpenProbabilities, targets.OpenSize);

            // Neighbours whose probabilities sum to at most 1 settle it at once on any real frame.
            AllPairsPossible = Enumerable
                .Range(0, targets.Open.Length)
                .All(first => Enumerable.Range(0, first).All(second => OpenJoint(first, second) > 0));
        }

        public override bool AllPairsPossible { get; }

        public double SupportSize => Targets.Open.Length + 1;

        public IEnumerable<(Sample Sample, double Probability)> Support()
        {
            double[] cuts = [.. _edges.Select(edge => edge % 1).Append(1).Order()];
            for (var i = 1; i < cuts.Length; i++)
            {
                if (cuts[i] - cuts[i - 1] > NarrowestInterval)
                {
                    List<int> places = [];
                    Select(_edges, (cuts[i - 1] + cuts[i]) / 2, places);
                    yield return (Targets.SampleOf([.. places]), cuts[i] - cuts[i - 1]);
                }
            }
        }

        protected override bool FollowsOrder => true;

        protected override void DrawOpen(RandomSource random, List<int> places) =>
            Select(_edges, random.NextDouble(), places);

        // The starts that select a unit form an arc of the circle, and two units are drawn where their arcs overlap.
        protected override double OpenJoint(int first, int second)
        {
            (first, second) = (Math.Min(first, second), Math.Max(first, second));
            double a = Targets.OpenProbabilities[first],
                b = Targets.OpenProbabilities[second],
                offset = (_edges[second] - _edges[first]) % 1;
            var overlap = Math.Clamp(a - offset, 0, b) + Math.Clamp(offset + b - 1, 0, a);
            return overlap > NarrowestInterval ? overlap : 0;
        }
    }
}
