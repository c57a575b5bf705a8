namespace Sampling.Unequal;

/// <summary>
/// Chromy's sequential design from a random start: exact probabilities, and a sample spread along the list without a
/// fixed interval.
/// </summary>
[Component("chromy", Citation = "Chromy (1979)", Title = "Chromy's sequential method")]
public sealed class Chromy(Chromy.Options options) : IDesign
{
    /// <param name="Probabilities">The rule for the inclusion probabilities.</param>
    public sealed record Options([DefaultComponent("equal")] IProbabilityRule Probabilities);

    public ISampler Prepare(DesignContext context) => new Sampler(Targets.ForFixedSize(options.Probabilities, context));

    /// <summary>
    /// Keeps the number drawn so far at the floor of the running sum of probabilities, or one ahead with the chance of
    /// its fraction.
    /// </summary>
    private sealed class Sampler(Targets targets) : TargetSampler(targets)
    {
        private readonly WeightedChoice _start = new(targets.OpenProbabilities);

        protected override bool FollowsOrder => true;

        protected override void DrawOpen(RandomSource random, List<int> places)
        {
            // Only rounding in the running sum can make a pass miss the size.
            while (places.Count != Targets.OpenSize)
            {
                places.Clear();
                Pass(random, places);
            }
        }

        private void Pass(RandomSource random, List<int> places)
        {
            var probabilities = Targets.OpenProbabilities;
            var place = _start.Next(random);
            var fraction = 0.0;
            var ahead = false;
            for (var visited = 0; visited < probabilities.Length; visited++)
            {
                var next = fraction + probabilities[place];
                bool taken;
                if (next < 1)
                {
                    taken = !ahead && random.NextDouble() * (1 - fraction) < probabilities[place];
                    ahead |= taken;
                }
                else
                {
                    next--;
                    taken = !ahead || random.NextDouble() * fraction < next;
                    ahead &= taken;
                }

                if (taken)
                {
                    places.Add(place);
                }

                fraction = next;
                place = place + 1 == probabilities.Length ? 0 : place + 1;
            }
        }
    }
}
