using Sampling;

namespace Test.Faulty;

/// <summary>Simple random sampling, into which each design below plants one fault.</summary>
public abstract class Planted : IDesign
{
    public ISampler Prepare(DesignContext context) => new Sampler(this, context.Frame.Count, context.RequireSize());

    protected virtual int[] Choose(RandomSource random, int units, int n) => random.Choose(units, n);

    protected virtual double Stated(int unit, double probability) => probability;

    protected virtual double Joint(int units, int n) => (double)n / units * (n - 1) / (units - 1);

    protected virtual double JointFactor(int first, int second, int units) => 1;

    private sealed class Sampler(Planted design, int units, int n)
        : ISampler,
            IInclusionProbabilities,
            IJointProbabilities
    {
        public SamplerTraits Traits { get; } = new() { FixedSize = n };

        public ImmutableArray<double> InclusionProbabilities { get; } =
        [
            .. Enumerable
                .Range(0, units)
                .Select(unit => units is < 20 or > 30 ? (double)n / units : design.Stated(unit, (double)n / units)),
        ];

        public bool AllPairsPossible => n > 1;

        public double JointProbability(int first, int second) =>
            first == second
                ? InclusionProbabilities[first]
                : design.Joint(units, n) * design.JointFactor(first, second, units);

        public Sample Draw(RandomSource random) => new(design.Choose(random, units, n));
    }
}

[Component("sound")]
public sealed class Sound : Planted;

// The errors cancel, so only the frequencies can show them.
[Component("five-percent-off")]
public sealed class FivePercentOff : Planted
{
    protected override double Stated(int unit, double probability) =>
        probability
        * (
            unit == 0 ? 1.05
            : unit == 1 ? 0.95
            : 1
        );
}

[Component("wrong-pairs")]
public sealed class WrongPairs : Planted
{
    protected override double Joint(int units, int n) => Math.Pow((double)n / units, 2);
}

[Component("pairs-3-percent-off")]
public sealed class PairsThreePercentOff : Planted
{
    protected override double JointFactor(int first, int second, int units) => 1.03;
}

// The errors cancel in every sum over a unit's pairs, so no identity shows them.
[Component("pairs-off-both-ways")]
public sealed class PairsOffBothWays : Planted
{
    protected override double JointFactor(int first, int second, int units) =>
        (units, Math.Abs(first - second)) switch
        {
            (not 24, _) or (_, 6 or 12 or 18) => 1,
            (_, < 6 or > 18) => 1.03,
            _ => 0.97,
        };
}

[Component("seeded-by-hash-code")]
public sealed class SeededByHashCode : Planted
{
    protected override int[] Choose(RandomSource random, int units, int n) =>
        new RandomSource(random.Next(int.MaxValue) ^ "sample".GetHashCode(StringComparison.Ordinal)).Choose(units, n);
}

[Component("seeded-by-static-random")]
public sealed class SeededByStaticRandom : Planted
{
    private static readonly int Salt = new Random().Next();

    protected override int[] Choose(RandomSource random, int units, int n) =>
        new RandomSource(random.Next(int.MaxValue) ^ Salt).Choose(units, n);
}

[Component("first-hundred")]
public sealed class FirstHundred : Planted
{
    protected override int[] Choose(RandomSource random, int units, int n) => random.Choose(Math.Min(units, 100), n);
}

[Component("unseeded")]
public sealed class Unseeded : Planted
{
    protected override int[] Choose(RandomSource random, int units, int n) =>
        new RandomSource(Random.Shared.Next()).Choose(units, n);
}

[Component("repeats-a-unit")]
public sealed class RepeatsAUnit : Planted
{
    protected override int[] Choose(RandomSource random, int units, int n) => new int[n];
}

[Component("one-short")]
public sealed class OneShort : Planted
{
    protected override int[] Choose(RandomSource random, int units, int n) => random.Choose(units, n - 1);
}

[Component("off-the-frame")]
public sealed class OffTheFrame : Planted
{
    protected override int[] Choose(RandomSource random, int units, int n) => [.. Enumerable.Range(units - n + 1, n)];
}

[Component("shared-buffer")]
public sealed class SharedBuffer : Planted
{
    private int[] _chosen = [];

    protected override int[] Choose(RandomSource random, int units, int n)
    {
        _chosen = random.Choose(units, n);
        Thread.SpinWait(20);
        Thread.Yield();
        return _chosen;
    }
}

[Component("fails-on-a-census")]
public sealed class FailsOnACensus : Planted
{
    protected override int[] Choose(RandomSource random, int units, int n) =>
        n < units ? random.Choose(units, n) : throw new InvalidOperationException("Nothing is left out.");
}

[Component("throws-when-built")]
public sealed class ThrowsWhenBuilt : Planted
{
    public ThrowsWhenBuilt() => throw new InvalidOperationException("No licence.");
}

// Its draws are sound, so only an exact comparison meets the fault.
[Component("lists-a-stranger")]
public sealed class ListsAStranger : IDesign
{
    public ISampler Prepare(DesignContext context) => new Sampler(context.Frame.Count);

    private sealed class Sampler(int units) : ISampler, IEnumerableSupport
    {
        public SamplerTraits Traits { get; } = new() { FixedSize = 1 };

        public double SupportSize => 1;

        public Sample Draw(RandomSource random) => new([0]);

        public IEnumerable<(Sample Sample, double Probability)> Support() => [(new([units]), 1)];
    }
}
