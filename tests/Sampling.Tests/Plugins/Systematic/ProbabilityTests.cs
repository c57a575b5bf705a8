namespace Sampling.Tests.Plugins.Systematic;

public class ProbabilityTests
{
    public static TheoryData<string> Designs =>
        [
            "{type: lss, any-size: false}",
            "fim",
            "css",
            "cess",
            "bss",
            "mss",
            "bmss",
            "bmcss",
            "rbmss",
            "{type: rbmss, starts: 2}",
            "{type: rbmss, starts: 2, remainder-starts: 3}",
            "mlss",
            "mbmss",
            "{type: multiple-start, of: mss, starts: 3}",
            "{type: multiple-start, replacement: true}",
            "{type: multiple-start, of: fim, starts: 3, replacement: true}",
            "{type: multiple-start, of: one-per-block, replacement: true}",
            "pss",
            "{type: pss, systematic: 2}",
            "nss",
            "{type: nss, run: 4}",
            "npss",
            "{type: npss, random: 3}",
            "{type: npss, balanced-modified: true}",
            "brs",
            "bmrs",
            "ebmrs",
            "one-per-block",
        ];

    [Theory]
    [MemberData(nameof(Designs))]
    public void Stated_probabilities_are_those_of_the_listed_samples(string design)
    {
        foreach (var (count, size, sampler) in Lists.SmallCases(design, 20))
        {
            double[,] joint = new double[count, count],
                products = new double[count, count];
            var support = sampler.As<IEnumerableSupport>().Support().ToList();
            foreach (var (sample, probability) in support)
            {
                Assert.Equal(size, sample.Count);
                Assert.True(sampler.Traits.WithReplacement || sample.Units.Distinct().Count() == size);
                Add(joint, [.. sample.Units.Distinct()], probability);
                Add(products, sample.Units, probability);
            }

            Assert.Equal(1, support.Sum(entry => entry.Probability), 1e-12);
            Assert.Equal(support.Count, sampler.As<IEnumerableSupport>().SupportSize);
            var allPairs = true;
            for (var first = 0; first < count; first++)
            {
                Assert.Equal(
                    joint[first, first],
                    sampler.As<IInclusionProbabilities>().InclusionProbabilities[first],
                    1e-12
                );
                for (var second = 0; second < count; second++)
                {
                    Assert.Equal(
                        joint[first, second],
                        sampler.As<IJointProbabilities>().JointProbability(first, second),
                        1e-12
                    );
                    Assert.Equal(
                        products[first, second],
                        sampler.As<ISelectionCounts>()?.ExpectedProduct(first, second) ?? joint[first, second],
                        1e-11
                    );
                    allPairs &= joint[first, second] > 0 || joint[first, first] * joint[second, second] == 0;
                }
            }

            Assert.True(allPairs == sampler.As<IJointProbabilities>().AllPairsPossible, $"N = {count}, n = {size}");
        }
    }

    [Theory]
    [MemberData(nameof(Designs))]
    public void Draws_follow_the_listed_probabilities(string design)
    {
        const int Draws = 10_000;
        var sampler = Lists
            .SmallCases(design, 16)
            .Select(entry => entry.Sampler)
            .Where(one => one.As<IEnumerableSupport>().SupportSize <= 200)
            .MaxBy(one => one.Samples().Length);
        var random = new RandomSource(3);
        var seen = Enumerable.Range(0, Draws).CountBy(_ => Lists.Name(sampler.Draw(random))).ToDictionary();
        var expected = sampler
            .As<IEnumerableSupport>()
            .Support()
            .AggregateBy(entry => Lists.Name(entry.Sample), 0.0, (sum, entry) => sum + (Draws * entry.Probability))
            .ToDictionary();

        Assert.Empty(seen.Keys.Except(expected.Keys));
        var chiSquare = expected.Sum(entry =>
            Math.Pow(seen.GetValueOrDefault(entry.Key) - entry.Value, 2) / entry.Value
        );
        Assert.InRange(MathNet.Numerics.Distributions.ChiSquared.CDF(expected.Count - 1, chiSquare), 0, 1 - 1e-5);
    }

    [Fact]
    public void New_partially_systematic_sampling_can_draw_every_pair_at_any_size()
    {
        foreach (var design in new[] { "npss", "{type: npss, random: 2}" }.Select(Bundled.Create<IDesign>))
        {
            foreach (
                var (count, size) in Enumerable
                    .Range(2, 80)
                    .SelectMany(count => Enumerable.Range(2, count - 1), (count, size) => (count, size))
            )
            {
                var sampler = design.Prepare(new(Lists.Of(count), size));
                Assert.True(sampler.As<IJointProbabilities>().AllPairsPossible, $"N = {count}, n = {size}");
                Assert.Equal(size, sampler.Draw(new RandomSource(count)).Units.Distinct().Count());
            }
        }
    }

    [Theory]
    [InlineData("fim")]
    [InlineData("css")]
    [InlineData("npss")]
    [InlineData("rbmss")]
    public void Joint_probabilities_on_two_million_units_sum_to_the_size_times_the_probability(string design)
    {
        const int Count = 2_000_003,
            Size = 70_001,
            Unit = 1_999_000;
        var sampler = Lists.Prepare(design, Count, Size);
        var joint = sampler.As<IJointProbabilities>();

        Assert.Equal(
            Size * joint.JointProbability(Unit, Unit),
            Enumerable.Range(0, Count).Sum(other => joint.JointProbability(Unit, other)),
            1e-5
        );
        Assert.Equal(Size, sampler.Draw(new RandomSource(1)).Units.Distinct().Count(unit => unit is >= 0 and < Count));
    }

    private static void Add(double[,] sums, ImmutableArray<int> units, double probability)
    {
        foreach (var first in units)
        {
            foreach (var second in units)
            {
                sums[first, second] += probability;
            }
        }
    }
}
