using CsCheck;
using static Sampling.Tests.Surveys;

namespace Sampling.Tests.Plugins.Unequal;

public class RejectiveDesignTests
{
    [Fact]
    public void Sampford_on_MU284_matches_the_R_packages()
    {
        var reference = Repository.Reference("estimates.json")["sampford_on_P75"];
        var (sampler, sample) = (
            Bundled.Sampler("{type: sampford, probabilities: {type: pps, size: P75}}", Mu284, 40),
            reference["labels"].Labelled()
        );
        var (total, variance, _) = new Estimating(sampler, Mu284).On(sample, "RMT85");
        Close(reference["inclusion_probabilities"].Numbers(), sampler.Probabilities());
        Close(
            (double)reference["joint_of_first_two_labels"],
            sampler.As<IJointProbabilities>().JointProbability(sample.Units[0], sample.Units[1]),
            1e-8
        );
        Close((double)reference["total"]["estimate"], total, 1e-8);
        Close((double)reference["total"]["standard_error"], Math.Sqrt(variance), 1e-8);
    }

    [Fact]
    public void Sampfords_samples_have_the_probabilities_of_his_definition()
    {
        var sampler = Bundled.Sampler($"{{type: sampford, {Pps}}}", Sized(9, 1, 3, 6, 8, 3, 2), 3);
        var (pi, support) = (sampler.Probabilities(), sampler.As<IEnumerableSupport>().Support().ToList());
        var weights = support.ConvertAll(entry =>
            entry.Sample.Units.Sum(unit => 1 - pi[unit])
            * entry.Sample.Units.Aggregate(1.0, (product, unit) => product * pi[unit] / (1 - pi[unit]))
        );
        Close(
            weights.ConvertAll(weight => weight / weights.Sum()),
            support.ConvertAll(entry => entry.Probability),
            1e-13
        );
    }

    [Fact]
    public void Conditional_Poisson_has_the_product_form_of_greatest_entropy()
    {
        var design = Bundled
            .Sampler($"{{type: conditional-poisson, {Pps}}}", Sized(9, 1, 3, 6, 8, 3, 2), 3)
            .As<ISampleProbability>();
        double Swap(int a, int b) => design.LogProbability(new([0, a, b])) - design.LogProbability(new([1, a, b]));
        Close(Swap(2, 3), Swap(4, 6));
        Assert.Equal(double.NegativeInfinity, design.LogProbability(new([0, 1])));
    }

    [Theory]
    [InlineData("sampford")]
    [InlineData("conditional-poisson")]
    [InlineData("systematic-pps")]
    [InlineData("poisson")]
    public void The_listed_samples_give_the_stated_first_and_second_order_probabilities_on_any_small_frame(
        string design
    )
    {
        var frames = Gen.Select(Gen.Double[-9, 9].Array[2, 8], Gen.Int[1, 8]);
        foreach (
            var (logSizes, n) in Enumerable
                .Range(1, 150)
                .Select(seed => frames.Generate(new PCG(1, (ulong)seed * 7919), null, out _))
        )
        {
            var sampler = Bundled.Sampler(
                $"{{type: {design}, {Pps}}}",
                Sized([.. logSizes.Select(Math.Exp)]),
                Math.Min(n, logSizes.Length)
            );
            var support = sampler.As<IEnumerableSupport>().Support().ToList();
            for (var first = 0; first < logSizes.Length; first++)
            {
                for (var second = 0; second <= first; second++)
                {
                    var listed = support
                        .Where(entry => entry.Sample.Units.Contains(first) && entry.Sample.Units.Contains(second))
                        .Sum(entry => entry.Probability);
                    Assert.Equal(listed, sampler.As<IJointProbabilities>().JointProbability(first, second), 1e-9);
                }
            }
        }
    }

    [Theory]
    [InlineData(0.5, 0.5)]
    [InlineData(0.999999999, 1e-9)]
    [InlineData(0.999999, 0.999999, 1e-6, 1e-6)]
    [InlineData(0.5, 0.5, 0.99999999, 1e-8)]
    public void Conditional_Poisson_is_calibrated_at_extreme_probabilities(params double[] targets)
    {
        var support = Bundled
            .Sampler("{type: conditional-poisson, probabilities: {type: column, name: size}}", Sized(targets), null)
            .As<IEnumerableSupport>()
            .Support()
            .ToList();
        Assert.All(targets.Index(), target =>
            Assert.Equal(
                1,
                support.Where(entry => entry.Sample.Units.Contains(target.Index)).Sum(entry => entry.Probability)
                    / target.Item,
                1e-7
            )
        );
    }

    [Fact]
    public void Sampfords_joint_probability_equals_the_plain_recursion_where_most_roots_are_skipped()
    {
        const int Size = 150;
        var sampler = Bundled.Sampler(
            $"{{type: sampford, {Pps}}}",
            Sized([.. Enumerable.Range(0, 600).Select(unit => 1.0 + (unit % 17))]),
            Size
        );
        var pi = sampler.Probabilities();

        // For each count, its Poisson probability, and that weighted by the sum of 1 − π over the sample.
        double Weight(params int[] forced)
        {
            double[] chance = [1, .. new double[Size]],
                weighted = new double[Size + 1];
            foreach (var (unit, p) in pi.Index())
            {
                var absent = forced.Contains(unit) ? 0 : 1 - p;
                for (var count = Size; count >= 0; count--)
                {
                    weighted[count] =
                        (absent * weighted[count])
                        + (count > 0 ? p * (weighted[count - 1] + ((1 - p) * chance[count - 1])) : 0);
                    chance[count] = (absent * chance[count]) + (count > 0 ? p * chance[count - 1] : 0);
                }
            }

            return weighted[Size];
        }

        Close(Weight(0, 16) / Weight(), sampler.As<IJointProbabilities>().JointProbability(0, 16), 1e-12);
        Close(Weight(33, 16) / Weight(), sampler.As<IJointProbabilities>().JointProbability(33, 16), 1e-12);
    }

    [Theory]
    [InlineData("sampford", 1000)]
    [InlineData("sampford", 30_000)]
    [InlineData("conditional-poisson", 1000)]
    [InlineData("conditional-poisson", 30_000)]
    public void On_a_large_skewed_frame_a_units_joint_probabilities_sum_to_n_times_its_own(string design, int n)
    {
        var random = new RandomSource(8);
        var frame = Sized([.. Enumerable.Range(0, 50_000).Select(_ => Math.Exp(2 * random.NextGaussian()))]);
        var sampler = Bundled.Sampler($"{{type: {design}, {Pps}}}", frame, n);
        var (pi, joint) = (sampler.Probabilities(), sampler.As<IJointProbabilities>());
        var unit = Array.FindIndex(pi, p => p is > 0.5 and < 1);
        Close(n * pi[unit], Enumerable.Range(0, frame.Count).Sum(other => joint.JointProbability(unit, other)), 1e-10);
        Assert.Equal(n, sampler.Draws(1)[0].Units.Distinct().Count());
    }

    [Theory]
    [InlineData("sampford")]
    [InlineData("conditional-poisson")]
    [InlineData("brewer")]
    public void Draws_that_jump_over_small_units_still_meet_their_probabilities(string design)
    {
        var sampler = Bundled.Sampler($"{{type: {design}, probabilities: {{type: pps, size: P75}}}}", Mu284, 12);
        var hits = sampler.Draws(30_000).SelectMany(sample => sample.Units).CountBy(unit => unit).ToDictionary();
        Assert.All(sampler.Probabilities().Index(), unit =>
            Frequency(unit.Item, hits.GetValueOrDefault(unit.Index), 30_000)
        );
    }
}
