namespace Sampling.Unequal;

/// <summary>
/// Brewer's draw-by-draw design: fixed size and exact inclusion probabilities, with exact joint ones for two draws.
/// </summary>
[Component("brewer", Citation = "Brewer (1975)", Title = "Brewer's draw-by-draw method")]
public sealed class Brewer(Brewer.Options options) : IDesign
{
    /// <param name="Probabilities">The rule for the inclusion probabilities.</param>
    public sealed record Options([DefaultComponent("equal")] IProbabilityRule Probabilities);

    public ISampler Prepare(DesignContext context)
    {
        var targets = Targets.ForFixedSize(options.Probabilities, context);

        // For two draws the designs of Brewer and Sampford give every pair the same probability.
        return targets.OpenSize <= 2 ? new SampfordSampler(targets) : new Sampler(targets);
    }

    /// <summary>
    /// With m draws to go and probabilities summing to r left, draws a unit in proportion to π (r − π) / (r − mπ).
    /// </summary>
    /// <remarks>
    /// A draw proposes by π and accepts by the second factor, which is greatest for the largest π left. So it needs no
    /// pass over the frame.
    /// </remarks>
    private sealed class Sampler(Targets targets) : TargetSampler(targets)
    {
        private readonly WeightedChoice _proposal = new(targets.OpenProbabilities);
        private readonly int[] _largest = Largest.Places(targets.OpenProbabilities, targets.OpenSize);

        protected override void DrawOpen(RandomSource random, List<int> places)
        {
            var probabilities = Targets.OpenProbabilities;
            HashSet<int> taken = new(Targets.OpenSize);
            var (slack, top) = (0.0, 0);
            for (var toGo = Targets.OpenSize; toGo > 0; toGo--)
            {
                // The slack is r − m, which is summed from 1 − π so that nothing cancels.
                double Factor(int place) =>
                    (slack + (toGo - probabilities[place])) / (slack + (toGo * (1 - probabilities[place])));
                while (taken.Contains(_largest[top]))
                {
                    top++;
                }

                var bound = Factor(_largest[top]);
                int drawn;
                do
                {
                    drawn = _proposal.Next(random);
                } while (random.NextDouble() * bound >= Factor(drawn) || !taken.Add(drawn));
                places.Add(drawn);
                slack += 1 - probabilities[drawn];
            }
        }
    }
}
