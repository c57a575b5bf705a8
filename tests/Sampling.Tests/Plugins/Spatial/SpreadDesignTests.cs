using Sampling.Numerics.Neighbours;

namespace Sampling.Tests.Plugins.Spatial;

public class SpreadDesignTests
{
    [Theory]
    [MemberData(nameof(Designs.FixedSize), MemberType = typeof(Designs))]
    [InlineData("scps, weights: gaussian")]
    public void Frequencies_match_the_stated_probabilities_on_a_skewed_frame_with_certainty_units_and_shared_spots(
        string design
    )
    {
        foreach (
            var (count, total, draws) in new[]
            {
                (40, 12.0, 10_000),
                (40, 7.4, 10_000),
                (300, 60, design == "lcps" ? 300 : 1500),
            }
        )
        {
            var probabilities = Designs.Skewed(count, total);
            Assert.Contains(1, probabilities);
            var sampler = Designs.Sampler(design, Designs.Frame(Layouts.Space("duplicates", count), probabilities));
            var samples = sampler.Draws(draws);
            Assert.Equal(probabilities, sampler.As<IInclusionProbabilities>().InclusionProbabilities);
            samples.AssertFrequencies(probabilities);
            if (!design.Contains("gaussian", StringComparison.Ordinal))
            {
                Assert.Equal(total % 1 == 0 ? (int)total : null, sampler.Traits.FixedSize);
                Assert.All(samples, sample =>
                    Assert.InRange(sample.Units.Distinct().Count(), Math.Floor(total), Math.Ceiling(total))
                );
            }
        }
    }

    [Theory]
    [MemberData(nameof(Designs.FixedSize), MemberType = typeof(Designs))]
    public void Any_layout_and_any_size_from_one_to_all_gives_that_many_distinct_units(string design)
    {
        foreach (var layout in Layouts.Names.Cast<object[]>().Select(row => (string)row[0]))
        {
            foreach (
                var (count, n) in new[]
                {
                    (1, 1),
                    (2, 1),
                    (30, 1),
                    (30, 29),
                    (30, 30),
                    (260, 2),
                    (260, 259),
                    (260, 260),
                    (600, 90),
                }
            )
            {
                var frame = Designs.Frame(Layouts.Space(layout, count), new double[count]);
                var sample = Bundled.Sampler($"{{type: {design}}}", frame, n).Draw(new(count));
                Assert.Equal((n, n), (sample.Count, sample.Units.Distinct().Count()));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Designs.FixedSize), MemberType = typeof(Designs))]
    public void Probabilities_of_zero_and_one_leave_nothing_to_chance(string design)
    {
        var frame = Designs.Frame(
            Layouts.Space("uniform", 400),
            Enumerable.Range(0, 400).Select(unit => unit % 100 == 0 ? 1.0 : 0)
        );
        Assert.Equal<int>([0, 100, 200, 300], Designs.Sampler(design, frame).Draw(new(1)).Units);
    }

    [Theory]
    [InlineData("scps")]
    [InlineData("lcps")]
    [InlineData("lpm1")]
    [InlineData("lpm2")]
    public void Of_two_sites_at_one_spot_that_sum_to_one_exactly_one_is_drawn(string design)
    {
        var spots = Layouts.Space("uniform", 200);
        var frame = Designs.Frame(
            new([.. spots.Axes.Select(axis => axis.AddRange(axis))]),
            Enumerable.Range(0, 400).Select(unit => unit < 200 ? 0.3 : 0.7)
        );
        Assert.All(Designs.Sampler(design, frame).Draws(5), sample =>
            Assert.Equal(Enumerable.Range(0, 200), sample.Units.Select(unit => unit % 200).Order())
        );
    }

    [Theory]
    [InlineData("scps, order: random")]
    [InlineData("scps, weights: gaussian")]
    [InlineData("lcps")]
    [InlineData("lpm1")]
    [InlineData("lpm2")]
    [InlineData("local-cube, balance: [x0, u]")]
    public void The_index_and_the_table_draw_the_sample_that_trying_every_unit_draws(string design)
    {
        foreach (var layout in new[] { "grid", "clusters", "five-d", "duplicates" })
        {
            var count = design == "lcps" ? 270 : 700;
            var frame = Designs.Frame(Layouts.Space(layout, count), Designs.Skewed(count, count / 10));
            Assert.Equal<int>(
                Designs.With(design, ("Distance", new OpaqueDistance())).Prepare(new(frame, null)).Draw(new(2)).Units,
                Designs.Sampler(design, frame).Draw(new(2)).Units
            );

            // A small frame is scanned for eight draws and then read from a table, and a part of a frame is indexed.
            var small = Designs.Frame(Layouts.Space(layout, 70), Designs.Skewed(70, 14));
            var sampler = Designs.Sampler(design, small);
            var scanned = sampler.Draws(8).SelectMany(sample => sample.Units).ToList();
            Assert.Equal(scanned, sampler.Draws(8).SelectMany(sample => sample.Units));
            Assert.Equal(
                scanned,
                Designs
                    .Sampler(design, small.Subset([.. Enumerable.Range(0, 70)]))
                    .Draws(8)
                    .SelectMany(sample => sample.Units)
            );
        }
    }

    [Theory]
    [InlineData("grid", "scps_frame_order", "scps")]
    [InlineData("grid", "scps_random_order", "scps, order: random")]
    [InlineData("grid", "lpm1", "lpm1")]
    [InlineData("grid", "lpm2", "lpm2")]
    [InlineData("grid", "lcps", "lcps")]
    [InlineData("points", "scps_frame_order", "scps")]
    [InlineData("points", "scps_random_order", "scps, order: random")]
    public void Long_runs_have_the_error_and_the_balance_of_the_peer(string population, string key, string design)
    {
        var reference = Repository.Reference("spatial.json")["long_runs"][population][key];
        var (mse, error, balance, _) = LongRun(population, design, design == "lcps" ? 6000 : 20_000);
        Assert.Equal((double)reference["mse"], mse, 4 * double.Hypot(error, (double)reference["mse_se"]));

        // One sample's balance varies by under 0.6 of its mean, so 2% is over four standard errors.
        Assert.Equal((double)reference["balance"], balance, 0.02 * balance);
    }

    [Theory]
    [InlineData("grid", "grts", 6.8, 0.096)]
    [InlineData("points", "grts", 0.79, 0.179)]
    [InlineData("grid", "scps, weights: {type: gaussian, sigma: 1}", 4.7, 0.071)]
    [InlineData("points", "scps, weights: {type: gaussian, sigma: 1}", 0.54, 0.134)]
    public void Long_runs_come_near_Tables_1_and_2(
        string population,
        string design,
        double printedMse,
        double printedBalance
    )
    {
        // The tables rest on 1,000 draws, so an MSE there has a standard error of 4.5% and a balance one of 1.5%. These
        // are four of each.
        var (mse, _, _, balance) = LongRun(population, design, 10_000);
        Assert.Equal(printedMse, mse, 0.18 * printedMse);
        Assert.Equal(printedBalance, balance, 0.06 * printedBalance);
    }

    [Fact]
    public void Lpm1_pairs_only_mutual_neighbours_even_where_gaps_widen_steadily()
    {
        // Only the first two undecided units are ever mutual, so at one half each they pair off in order.
        var frame = Designs.Frame(
            new([
                [.. Enumerable.Range(0, 20_000).Select(unit => (double)unit * unit)],
            ]),
            Enumerable.Repeat(0.5, 20_000)
        );
        Assert.Equal(
            Enumerable.Range(0, 10_000),
            Designs.Sampler("lpm1", frame).Draw(new(1)).Units.Select(unit => unit / 2)
        );
    }

    [Theory]
    [InlineData("lcps", 100_001, 10_000, "Use `scps`")]
    [InlineData("lcps", 10_000, 1, "Use `scps`")]
    [InlineData("scps", 1_100_000, 1, "Use `lpm2`")]
    [InlineData("{type: scps, weights: {type: gaussian, sigma: 50000}}", 110_000, 100, "smaller `sigma`")]
    public void A_problem_past_a_limit_is_refused_with_what_to_use_instead(
        string design,
        int count,
        int n,
        string remedy
    ) =>
        Assert.Contains(
            remedy,
            Assert
                .Throws<NotApplicableException>(() => Bundled.Sampler(design, new FrameBuilder(count).Build(), n))
                .Message,
            StringComparison.Ordinal
        );

    private static (double Mse, double Error, double Balance, double AsPrinted) LongRun(
        string population,
        string design,
        int draws
    )
    {
        var frame = Bundled.Frame($"grafstrom-{population}.csv", "coordinates: [x, y]");
        var n = population == "grid" ? 25 : 8;
        var sampler = Bundled.Sampler(
            $"{{type: {design}, probabilities: {(population == "grid" ? "{type: pps, size: z}" : "equal")}}}",
            frame,
            n
        );
        var (probabilities, values, samples) = (
            sampler.As<IInclusionProbabilities>().InclusionProbabilities,
            frame.Numbers("value"),
            sampler.Draws(draws)
        );
        var total = values.Sum();
        var squares = samples.ConvertAll(sample =>
            Math.Pow((sample.Units.Sum(unit => values[unit] / probabilities[unit]) * n / sample.Count) - total, 2)
        );
        var mse = squares.Average();

        // The tables give the cells' sample variance: about their own mean, which is n over the sample's size, and with
        // that size less 1 as divisor.
        var balance = new VoronoiBalance(frame.Space, probabilities);
        var printed = samples.Average(sample =>
            (balance.Of(sample.Units.AsSpan()) - Math.Pow(((double)n / sample.Count) - 1, 2))
            * sample.Count
            / (sample.Count - 1)
        );
        return (
            mse,
            Math.Sqrt(squares.Average(square => (square - mse) * (square - mse)) / draws),
            samples.MeanBalance(frame, probabilities),
            printed
        );
    }
}
