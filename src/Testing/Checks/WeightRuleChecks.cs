namespace Sampling.Testing;

internal static class WeightRuleChecks
{
    private const int Trials = 500;

    public static void Run(IWeightRule component, Setting setting, Findings findings)
    {
        var space = setting.Frame.Space;
        var rule = component.Prepare(space, IDiagnostics.None);
        if (space.Count < 2)
        {
            return;
        }

        var shares = Enumerable.Range(0, Trials).Select(trial => Share(rule, space, trial)).ToList();
        var areFinite = findings.Claim("finite weights", () =>
            shares.TrueForAll(share => share.Weights.All(double.IsFinite))
                ? null
                : "it gave a weight that is not finite. Neighbours may be at distance 0"
        );
        if (!areFinite)
        {
            return;
        }

        findings.Claim("weights only for the neighbours taken", () =>
            shares.TrueForAll(share => share.Weights.Skip(share.Around.Taken).All(weight => weight == 0))
                ? null
                : "it weighted a unit that it had not asked for"
        );
        if (rule.SumsToOne || rule.KeepsSize)
        {
            findings.Claim("weights that sum to 1", () =>
                shares
                    .Where(share =>
                        share.Around.All.Sum(unit => unit.UpperBound) >= 1 && !Chance.Close(share.Weights.Sum(), 1)
                    )
                    .Select(share =>
                        Invariant($"they summed to {share.Weights.Sum():G6}. If that is meant, let SumsToOne be false")
                    )
                    .FirstOrDefault()
            );
        }

        if (rule.KeepsSize)
        {
            static bool IsWithinBounds((Neighbour Unit, double Weight) given) =>
                given.Weight >= given.Unit.LowerBound - 1e-9 && given.Weight <= given.Unit.UpperBound + 1e-9;

            findings.Claim("weights within their bounds", () =>
                shares.TrueForAll(share => share.Around.All.Zip(share.Weights).All(IsWithinBounds))
                    ? null
                    : "it claims to keep the sample size, but a weight would be cut to its bound"
            );
        }

        if (!setting.IsEdge)
        {
            findings.Claim("the same weights each time, from any thread", () =>
                Threads.Disagreement(Trials, trial => Share(rule, space, trial).Weights, (a, b) => a.SequenceEqual(b))
            );
        }
    }

    public static IEnumerable<double> Weights(IWeightRule component, Setting setting)
    {
        var space = setting.Frame.Space;
        var rule = component.Prepare(space, IDiagnostics.None);
        return Enumerable
            .Range(0, space.Count < 2 ? 0 : Trials / 10)
            .SelectMany(trial => Share(rule, space, trial).Weights);
    }

    private static (RandomNeighbourhood Around, double[] Weights) Share(IWeightRule rule, Space space, int trial)
    {
        var around = new RandomNeighbourhood(space, new(1, "check weights", trial));
        var weights = new double[around.Count];
        rule.Share(around, weights);
        return (around, weights);
    }

    /// <summary>
    /// A moment in a draw: some units left, with any probabilities, and the bounds of Grafström (2012, eq. 4).
    /// </summary>
    private sealed class RandomNeighbourhood : Neighbourhood
    {
        public RandomNeighbourhood(Space space, RandomSource random)
        {
            var left = random.Choose(space.Count, 2 + random.Next(Math.Min(space.Count, 200) - 1));
            Unit = left[random.Next(left.Length)];
            Probability = 0.02 + (0.96 * random.NextDouble());
            var own = Probability;
            Neighbour RandomNeighbour(int unit)
            {
                var probability = 0.02 + (0.96 * random.NextDouble());
                var lowerBound = -Math.Min((1 - probability) / (1 - own), probability / own);
                var upperBound = Math.Min(probability / (1 - own), (1 - probability) / own);
                return new(unit, space.Between(Unit, unit), probability, lowerBound, upperBound);
            }

            All = [.. left.Where(unit => unit != Unit).Select(RandomNeighbour).OrderBy(other => other.Distance)];
        }

        public Neighbour[] All { get; }

        public int Taken { get; private set; }

        public override int Unit { get; }

        public override double Probability { get; }

        public override int Count => All.Length;

        public override ReadOnlySpan<Neighbour> Nearest(int count) =>
            count <= 0 ? [] : Within(All[Math.Min(count, All.Length) - 1].Distance);

        public override ReadOnlySpan<Neighbour> Within(double distance)
        {
            var count = All.Count(other => other.Distance <= distance);
            Taken = Math.Max(Taken, count);
            return All.AsSpan(0, count);
        }
    }
}
