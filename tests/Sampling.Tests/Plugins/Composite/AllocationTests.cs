using static Sampling.Tests.Surveys;

namespace Sampling.Tests.Plugins.Composite;

public class AllocationTests
{
    // Strata of 10, 30 and 60 units. Their means are 50, 10 and 5, and every value lies 9, 3 or 1 from its mean.
    private static readonly Frame Frame = new FrameBuilder(100)
        .Add(
            "group",
            Enumerable
                .Range(0, 100)
                .Select(unit =>
                    unit < 10 ? "a"
                    : unit < 40 ? "b"
                    : "c"
                )
        )
        .Add(
            "x",
            Enumerable
                .Range(0, 100)
                .Select(unit =>
                    (
                        unit < 10 ? 50
                        : unit < 40 ? 10
                        : 5
                    )
                    + (
                        (unit % 2 == 0 ? 1.0 : -1)
                        * (
                            unit < 10 ? 9
                            : unit < 40 ? 3
                            : 1
                        )
                    )
                )
        )
        .Add("cost", Enumerable.Range(0, 100).Select(unit => unit < 10 ? 9.0 : 1))
        .Add("flat", Enumerable.Range(0, 100).Select(unit => unit < 10 ? unit * 1.0 : 1))
        .Build();

    [Theory]
    [InlineData("proportional", 20, 2, 6, 12)]
    [InlineData("proportional", 17, 2, 5, 10)]
    [InlineData("proportional", 4, 1, 1, 2)]
    [InlineData("proportional, minimum: 5", 20, 5, 5, 10)]
    [InlineData("{type: proportional, size: x}", 11, 5, 3, 3)]
    [InlineData("equal", 20, 6, 7, 7)]
    [InlineData("equal", 50, 10, 20, 20)]
    [InlineData("{type: neyman, variable: x}", 16, 6, 6, 4)]
    [InlineData("{type: neyman, variable: x}", 40, 10, 18, 12)]
    [InlineData("{type: neyman, variable: flat}", 19, 10, 3, 6)]
    [InlineData("{type: optimal, variable: x, cost: cost}", 24, 4, 12, 8)]
    [InlineData("{type: optimal, variable: x, costs: {a: 9, b: 1, c: 1}}", 24, 4, 12, 8)]
    [InlineData("power", 33, 6, 11, 16)]
    [InlineData("{type: power, power: 1, variable: x}", 16, 6, 6, 4)]
    [InlineData("{type: power, power: 0, variable: x}", 34, 9, 15, 10)]
    [InlineData("{type: given, sizes: {c: 7, a: 3, b: 0}}", null, 3, 0, 7)]
    [InlineData("{type: given, sizes: {a: 16, b: 4, c: 8}}", 28, 10, 6, 12)]
    [InlineData("{type: constrained-equal, largest: 1}", 20, 4, 4, 12)]
    [InlineData("{type: constrained-equal, largest: 3}", 20, 2, 6, 12)]
    [InlineData("{type: purposive, rho: 1}", 2, 0, 1, 1)]
    [InlineData("{type: purposive, rho: 0}", 20, 2, 6, 12)]
    public void An_allocation_gives_the_sizes_worked_by_hand(string allocation, int? n, int a, int b, int c) =>
        Assert.Equal(
            [a, b, c],
            Sizes(
                Bundled.Sampler($"{{type: stratified, by: group, allocation: {allocation}}}", Frame, n),
                Frame,
                "group"
            )
        );

    [Theory]
    [InlineData("proportional")]
    [InlineData("equal")]
    [InlineData("{type: neyman, variable: x}")]
    [InlineData("{type: optimal, variable: x, cost: x}")]
    [InlineData("{type: power, variable: x}")]
    [InlineData("{type: constrained-equal, largest: 2}")]
    [InlineData("{type: purposive, rho: 0.3, searches: 100}")]
    public void On_random_strata_the_sizes_sum_to_n_and_keep_within_their_bounds(string allocation)
    {
        var random = new RandomSource(11);
        for (var trial = 0; trial < 100; trial++)
        {
            int[] counts =
            [
                .. Enumerable.Range(0, 1 + random.Next(9)).Select(_ => 1 + random.Next(random.Next(2) == 0 ? 4 : 60)),
            ];
            var frame = new FrameBuilder(counts.Sum())
                .Add("group", counts.SelectMany((count, h) => Enumerable.Repeat($"{h}", count)))
                .Add("x", Enumerable.Range(0, counts.Sum()).Select(_ => Math.Exp(3 * random.NextGaussian())))
                .Build();
            var minimum = random.Next(4);
            var least = Math.Max(1, counts.Sum(count => Math.Min(count, minimum)));
            var n = least + random.Next(frame.Count - least + 1);
            var sizes = Sizes(
                Bundled.Sampler(
                    $"{{type: stratified, by: group, allocation: {allocation}, minimum: {minimum}}}",
                    frame,
                    n
                ),
                frame,
                "group"
            );
            Assert.Equal(n, sizes.Sum());
            Assert.All(sizes.Zip(counts), stratum =>
                Assert.InRange(stratum.First, Math.Min(minimum, stratum.Second), stratum.Second)
            );
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 0)]
    [InlineData(0, 10_000)]
    [InlineData(1, 10_000)]
    public void The_purposive_allocation_of_MU284_is_the_reference_one(int index, int searches)
    {
        var (reference, warnings) = (
            Repository.Reference("prediction.json")["purposive_allocation"][index],
            new Warnings()
        );
        var sampler = warnings.Prepare(
            $"{{type: stratified, by: REG, allocation: {{type: purposive, rho: {reference["rho"]}, searches: {searches}}}}}",
            Mu284,
            (int)reference["n"]
        );
        Assert.Equal(reference["greedy"].Numbers().Select(size => (int)size), Sizes(sampler, Mu284, "REG"));
        Close((double)reference["mse_of_total"], (double)warnings.Records["allocation_mse"], 1e-8);
    }

    [Theory]
    [InlineData("{a: 3, b: 3, d: 3}", 9, "'d', which is not a stratum")]
    [InlineData("{a: 3, b: 3}", 6, "no entry for stratum 'c'")]
    [InlineData("{a: 3, b: 3, c: 3}", 10, "sum to 9, but n is 10")]
    [InlineData("{a: 3, b: -3, c: 3}", 3, "cannot be negative")]
    public void Given_sizes_that_do_not_fit_are_refused(string sizes, int n, string reason) =>
        Assert.Contains(
            reason,
            Assert
                .ThrowsAny<InputException>(() =>
                    Bundled.Sampler(
                        $"{{type: stratified, by: group, allocation: {{type: given, sizes: {sizes}}}}}",
                        Frame,
                        n
                    )
                )
                .Message
        );

    private static int[] Sizes(ISampler sampler, Frame frame, string column)
    {
        var (sample, labels) = (sampler.Draws(1)[0], frame.Text(column));
        return
        [
            .. Enumerable
                .Range(0, frame.Count)
                .GroupBy(unit => labels[unit].ToString())
                .Select(stratum => stratum.Count(sample.Units.Contains)),
        ];
    }
}
