using static Sampling.Tests.Surveys;

namespace Sampling.Tests.Plugins.Unequal;

public class UnequalProbabilityTests
{
    public static TheoryData<string> ExactDesigns { get; } =
    [
        "poisson",
        "sampford",
        "conditional-poisson",
        "brewer",
        "chromy",
        "systematic-pps",
        "systematic-pps, order: random",
    ];

    public static TheoryData<string> FixedSizeDesigns { get; } =
    ["sampford", "conditional-poisson", "brewer", "chromy", "systematic-pps", "pareto", "sequential-poisson"];

    [Theory]
    [MemberData(nameof(ExactDesigns))]
    [InlineData("pps-with-replacement")]
    public void Draws_from_a_skewed_frame_with_certainty_units_agree_with_the_stated_probabilities(string design) =>
        DrawsAgreeWithClaims(Bundled.Sampler($"{{type: {design}, {Pps}}}", Skewed, 5), Skewed.Count, 60_000);

    [Theory]
    [InlineData("pareto", 0.015)]
    [InlineData("sequential-poisson", 0.12)]
    public void An_order_sample_is_near_its_targets_and_says_that_they_are_approximate(string design, double tolerance)
    {
        // Rosén's and Ohlsson's approximations are at their worst with 10 draws and probabilities near 1.
        var warnings = new Warnings();
        var sampler = warnings.Prepare($"{{type: {design}, probabilities: {{type: pps, size: P75}}}}", Mu284, 13);
        var hits = sampler.Draws(20_000).SelectMany(sample => sample.Units).CountBy(unit => unit).ToDictionary();
        Close(
            sampler.Probabilities(),
            [.. Enumerable.Range(0, 284).Select(unit => hits.GetValueOrDefault(unit) / 20_000.0)],
            tolerance
        );
        Assert.False(sampler.As<IInclusionProbabilities>().AreExact);
        Assert.Contains("approximate", warnings.Text);
    }

    [Theory]
    [MemberData(nameof(FixedSizeDesigns))]
    public void Of_sizes_10_20_and_100_two_draws_take_the_largest_and_one_other(string design)
    {
        var sampler = Bundled.Sampler($"{{type: {design}, {Pps}}}", Sized(10, 20, 100), 2);
        Close([1 / 3.0, 2 / 3.0, 1], sampler.Probabilities());
        Assert.All(sampler.Draws(50), sample => Assert.True(sample.Units is [0 or 1, 2]));
    }

    [Theory]
    [MemberData(nameof(FixedSizeDesigns))]
    public void Every_size_from_one_unit_to_a_census_is_drawn_exactly(string design)
    {
        for (var n = 1; n <= 11; n++)
        {
            Assert.All(Bundled.Sampler($"{{type: {design}, {Pps}}}", Skewed, n).Draws(30), sample =>
                Assert.Equal(n, sample.Units.Distinct().Count(unit => unit != 3))
            );
        }
    }

    [Theory]
    [MemberData(nameof(FixedSizeDesigns))]
    public void Probabilities_that_miss_a_whole_number_are_refused_unless_it_is_rounding(string design)
    {
        var specification = $"{{type: {design}, probabilities: {{type: column, name: size}}}}";
        Assert.Contains(
            "whole number",
            Assert
                .Throws<NotApplicableException>(() => Bundled.Sampler(specification, Sized(0.5, 0.5, 0.3), null))
                .Message
        );
        Assert.All(Bundled.Sampler(specification, Sized(0.6666667, 0.6666667, 0.6666667), null).Draws(50), sample =>
            Assert.Equal(2, sample.Count)
        );
        Assert.Equal([0], Bundled.Sampler(specification, Sized(0.9999999, 0), null).Draws(1)[0].Units.ToArray());
    }

    [Fact]
    public void Brewers_samples_have_the_probabilities_of_his_draw_by_draw_rule()
    {
        var sampler = Bundled.Sampler($"{{type: brewer, {Pps}}}", Sized(9, 1, 3, 6, 8, 3), 3);
        var (pi, expected) = (sampler.Probabilities(), new Dictionary<int, double>());
        void Follow(int taken, int toGo, double left, double chance)
        {
            var weights = pi.Select((p, unit) => (taken >> unit & 1) == 1 ? 0 : p * (left - p) / (left - (toGo * p)))
                .ToList();
            expected[taken] = expected.GetValueOrDefault(taken) + chance;
            foreach (var unit in Enumerable.Range(0, 6).Where(unit => toGo > 0 && weights[unit] > 0))
            {
                Follow(taken | (1 << unit), toGo - 1, left - pi[unit], chance * weights[unit] / weights.Sum());
            }
        }

        Follow(0, 3, 3, 1);
        Assert.All(sampler.Draws(100_000).CountBy(sample => sample.Units.Sum(unit => 1 << unit)), seen =>
            Frequency(expected[seen.Key], seen.Value, 100_000)
        );
    }

    [Fact]
    public void Chromys_sample_never_strays_two_units_from_the_running_sum_and_can_hold_any_pair()
    {
        var sampler = Bundled.Sampler("chromy", Sized([.. Enumerable.Repeat(1.0, 12)]), 3);
        var draws = sampler.Draws(5000);
        Assert.All(draws, sample =>
            Assert.All(Enumerable.Range(1, 12), end =>
                Assert.True(Math.Abs(sample.Units.Count(unit => unit < end) - (end / 4.0)) < 2)
            )
        );
        Assert.Equal(
            66,
            draws
                .SelectMany(sample => sample.Units.SelectMany(a => sample.Units.Where(b => b > a).Select(b => (a, b))))
                .Distinct()
                .Count()
        );
    }

    [Fact]
    public void With_replacement_n_may_exceed_N_and_no_share_is_capped()
    {
        var frame = Sized(10, 20, 100);
        var sampler = Bundled.Sampler($"{{type: pps-with-replacement, {Pps}}}", frame, 13);
        Close([1, 2, 10], sampler.ExpectedCounts().Value, 1e-13);
        Close(1 - Math.Pow(12 / 13.0, 13), sampler.Probabilities()[0]);
        Close(13 * 12 * 2 / 169.0, sampler.As<ISelectionCounts>().ExpectedProduct(0, 1));
        Assert.Equal(13, sampler.Draws(1)[0].Count);
    }

    [Fact]
    public void With_replacement_a_column_of_probabilities_is_scaled_to_n() =>
        Close(
            [1, 1.5, 2.5],
            Bundled
                .Sampler(
                    "{type: pps-with-replacement, probabilities: {type: column, name: size}}",
                    Sized(0.4, 0.6, 1),
                    5
                )
                .ExpectedCounts()
                .Value
        );

    [Theory]
    [InlineData("poisson")]
    [InlineData("pareto")]
    [InlineData("sequential-poisson")]
    public void Permanent_numbers_nest_samples_and_another_start_or_direction_keeps_them_apart(string design)
    {
        var random = new RandomSource(3);
        var frame = new FrameBuilder(500)
            .Add("size", Enumerable.Range(0, 500).Select(_ => 1 + random.NextDouble()))
            .Add("u", Enumerable.Range(0, 500).Select(_ => random.NextDouble()))
            .Build();
        int[] Draw(int n, string more = "", int seed = 1) =>
            [
                .. Bundled
                    .Sampler($"{{type: {design}, {Pps}, random-numbers: u, {more}}}", frame, n)
                    .Draw(new(seed))
                    .Units,
            ];
        Assert.Equal(Draw(40), Draw(40, seed: 2));
        Assert.Empty(Draw(40).Except(Draw(80)));
        Assert.Empty(Draw(40).Intersect(Draw(40, "start: 0.5")));
        Assert.Empty(Draw(40).Intersect(Draw(40, "reverse: true")));
    }

    [Fact]
    public void A_permanent_number_outside_0_to_1_is_refused_with_its_unit() =>
        Assert.Contains(
            "unit '2' has 7",
            Assert
                .Throws<InputException>(() =>
                    Bundled.Sampler("{type: pareto, random-numbers: size}", Sized(0.2, 7, 0.4), 1)
                )
                .Message
        );

    [Fact]
    public void Largest_takes_the_n_largest_with_ties_in_frame_order_and_has_no_weights()
    {
        var sampler = Bundled.Sampler("{type: largest, size: size}", Sized(5, 9, 5, 1, 7, 5), 4);
        Assert.Equal([0, 1, 2, 4], sampler.Draws(1)[0].Units.ToArray());
        Assert.Null(sampler.ExpectedCounts());
    }
}
