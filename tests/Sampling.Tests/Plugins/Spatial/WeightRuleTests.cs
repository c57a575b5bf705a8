namespace Sampling.Tests.Plugins.Spatial;

public class WeightRuleTests
{
    private delegate void Sharing(Neighbourhood around, Span<double> weights);

    /// <summary>
    /// Grafström's rhombus, tilted into three dimensions so that its equal distances are exactly equal.
    /// </summary>
    internal static Frame Example1 { get; } =
        Designs.Frame(
            new([
                [0, 1, 1, 0],
                [0, 0, 1, 1],
                [0, 1, 0, -1],
            ]),
            [0.8, 0.2, 0.8, 0.2],
            ("v", [0, 0.9, 0.9, 0.9])
        );

    [Fact]
    public void Maximal_weights_are_those_of_Example_1()
    {
        var steps = Watch(Bundled.Create<IWeightRule>("maximal"), Example1);
        Close([1, 0.25, 1], steps[0].Near.Select(near => near.UpperBound), 1e-12);
        Close([0.375, 0.25, 0.375], steps[0].Weights, 1e-12);
        Close([0.75, 0.125], steps[1].Near.Select(near => near.Probability), 1e-12);
        Close([0.75 / 0.875, 0.125 / 0.875], steps[1].Weights, 1e-12);
    }

    [Theory]
    [InlineData("{type: gaussian, sigma: 2}", 2)]
    [InlineData("gaussian", (1 + 1 + 2 + 4) / 4.0)]
    public void Gaussian_weights_follow_equation_6_with_the_mean_nearest_distance_by_default(string rule, double sigma)
    {
        var frame = Designs.Frame(
            new([
                [0, 1, 3, 7],
            ]),
            [0.5, 0.5, 0.5, 0.5],
            ("v", new double[4])
        );
        var preliminary = Array.ConvertAll([1, 3, 7], distance => Math.Exp(-Math.Pow(distance / sigma, 2)));
        Close(
            preliminary.Select(weight => weight / preliminary.Sum()),
            Watch(Bundled.Create<IWeightRule>(rule), frame)[0].Weights,
            1e-12
        );
    }

    [Fact]
    public void Gaussian_weights_of_a_remote_unit_still_sum_to_one_and_give_a_random_size()
    {
        var frame = Designs.Frame(
            new([
                [-1e6, 0, 1, 2],
            ]),
            [0.5, 0.5, 0.5, 0.5],
            ("v", new double[4])
        );
        Close([1, 0, 0], Watch(Bundled.Create<IWeightRule>("{type: gaussian, sigma: 1}"), frame)[0].Weights, 1e-12);
        Assert.Equal(
            new() { Variance = "size-corrected", Enlargement = Enlargement.Spread },
            Designs.Sampler("scps, weights: gaussian", frame).Traits
        );
    }

    [Theory]
    [MemberData(nameof(Layouts.Names), MemberType = typeof(Layouts))]
    public void The_maximal_rule_through_the_public_contract_draws_what_the_tuned_path_draws(string layout)
    {
        var frame = Designs.Frame(Layouts.Space(layout, 3000), Designs.Skewed(3000, 150));
        var wrapped = Designs
            .With("scps, order: random", ("Weights", new Rule(Bundled.Create<IWeightRule>("maximal").Share, true)))
            .Prepare(new(frame, null));
        Assert.Equal<int>(Designs.Sampler("scps, order: random", frame).Draw(new(4)).Units, wrapped.Draw(new(4)).Units);
    }

    [Theory]
    [InlineData("huge")]
    [InlineData("negative")]
    [InlineData("infinite")]
    [InlineData("unasked")]
    [InlineData("none")]
    public void No_rule_can_change_the_inclusion_probabilities(string kind)
    {
        var probabilities = Designs.Skewed(9, 4);
        var rule = new Rule(
            (around, weights) =>
            {
                Assert.False(weights.ContainsAnyExcept(0));
                var near = kind == "unasked" ? around.Count : around.Nearest(3).Length;
                for (var k = 0; k < near; k++)
                {
                    weights[k] = kind switch
                    {
                        "huge" => 50,
                        "negative" => -3,
                        "infinite" => (k % 2 == 0 ? 1 : -1) / 0.0,
                        "unasked" => 0.3,
                        _ => 0,
                    };
                }
            }
        );
        var support = Designs
            .With("scps", ("Weights", rule))
            .Prepare(new(Designs.Frame(Layouts.Space("grid", 9), probabilities), null))
            .As<IEnumerableSupport>()
            .Support()
            .ToList();
        Assert.All(probabilities.Index(), unit =>
            Assert.Equal(
                unit.Item,
                support.Where(entry => entry.Sample.Units.Contains(unit.Index)).Sum(entry => entry.Probability),
                1e-11
            )
        );
    }

    [Theory]
    [InlineData(double.NaN, false, "not a number")]
    [InlineData(0.01, true, "claims to keep the sample size")]
    public void A_rule_that_breaks_its_contract_is_named(double weight, bool keepsSize, string fault)
    {
        var rule = new Rule((around, weights) => weights[..around.Nearest(1).Length].Fill(weight), keepsSize);
        var sampler = Designs
            .With("scps", ("Weights", rule))
            .Prepare(new(Designs.Frame(Layouts.Space("uniform", 30), Designs.Skewed(30, 8)), null));
        var message = Assert.Throws<InvalidOperationException>(() => sampler.Draw(new(1))).Message;
        Assert.Contains(fault, message, StringComparison.Ordinal);
        Assert.Contains(typeof(Rule).FullName, message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(60)]
    [InlineData(400)]
    public void A_rule_sees_the_undecided_units_nearest_first_and_then_in_frame_order(int count)
    {
        var space = Layouts.Space("grid", count);
        var rule = new Rule(
            (around, _) =>
            {
                var own = around.Unit;
                var all = Enumerable
                    .Range(own + 1, count - own - 1)
                    .OrderBy(unit => space.Between(own, unit))
                    .ToArray();
                Assert.Equal(all.Length, around.Count);
                Assert.Equal(
                    all.Where(unit => space.Between(own, unit) <= 2),
                    around.Within(2).ToArray().Select(near => near.Unit)
                );
                Assert.Equal(
                    all.Where(unit => space.Between(own, unit) <= space.Between(own, all[Math.Min(2, all.Length - 1)])),
                    around.Nearest(3).ToArray().Select(near => near.Unit)
                );
                Assert.Equal(all, around.Within(double.PositiveInfinity).ToArray().Select(near => near.Unit));
                Assert.True(around.Nearest(0).IsEmpty);
            }
        );
        Designs
            .With("scps", ("Weights", rule))
            .Prepare(new(Designs.Frame(space, Enumerable.Repeat(0.1, count)), null))
            .Draws(count > 256 ? 1 : 10);
    }

    private static List<(Neighbour[] Near, double[] Weights)> Watch(IWeightRule rule, Frame frame)
    {
        var (steps, prepared) = (new List<(Neighbour[], double[])>(), rule.Prepare(frame.Space, IDiagnostics.None));
        var watcher = new Rule(
            (around, weights) =>
            {
                prepared.Share(around, weights);
                steps.Add((around.Nearest(around.Count).ToArray(), weights.ToArray()));
            }
        );
        Designs.With("scps, random-numbers: v", ("Weights", watcher)).Prepare(new(frame, null)).Draw(new(1));
        return steps;
    }

    private sealed class Rule(Sharing share, bool keepsSize = false) : IWeightRule
    {
        public bool KeepsSize => keepsSize;

        public void Share(Neighbourhood around, Span<double> weights) => share(around, weights);
    }
}
