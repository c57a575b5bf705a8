using CsCheck;

namespace Sampling.Tests.Plugins.Basic;

public sealed class BasicMethodTests
{
    private static Frame Sizes(params double[] sizes) => new FrameBuilder(sizes.Length).Add("size", sizes).Build();

    private static ImmutableArray<double> Pps(Frame frame, int n, string more = "") =>
        Bundled.Create<IProbabilityRule>($"{{type: pps, size: size{more}}}").Compute(new(frame, n)).Values;

    [Fact]
    public void Pps_caps_at_one_until_no_unit_passes_it()
    {
        // 100 passes 1 at once, and 30 only when the rest share two places.
        Assert.Equal([0.1, 0.2, 0.3, 0.4, 1, 1], Pps(Sizes(1, 2, 3, 4, 30, 100), 3), (a, b) => Math.Abs(a - b) < 1e-15);
        Assert.Equal([0, 1, 1], Pps(Sizes(0, 1, 1e9), 2).ToArray());
        Assert.Equal([1 / 6.0, 2 / 6.0, 3 / 6.0], Pps(Sizes(1, 4, 9), 1, ", power: 0.5").ToArray());
    }

    [Fact]
    public void Pps_sums_to_n_and_keeps_the_order_of_the_sizes() =>
        Gen.Select(Gen.Double[-8, 8].Array[1, 60], Gen.Double[0, 1])
            .Sample(
                (logs, share) =>
                {
                    var n = 1 + (int)(share * (logs.Length - 1));
                    var probabilities = Pps(Sizes([.. logs.Order().Select(Math.Exp)]), n);
                    Assert.Equal(n, probabilities.Sum(), 1e-9);
                    Assert.Equal(probabilities.Order(), probabilities);
                },
                seed: "0000000000A1",
                iter: 300,
                threads: 1
            );

    [Fact]
    public void A_column_of_probabilities_must_sum_to_n()
    {
        var rule = Bundled.Create<IProbabilityRule>("{type: column, name: size}");
        Assert.Equal(2, rule.Compute(new(Sizes(0, 1, 0.5, 0.5), null)).WholeTotal);
        Assert.Contains(
            "sum to 2, but n is 3",
            Assert.Throws<NotApplicableException>(() => rule.Compute(new(Sizes(0, 1, 0.5, 0.5), 3))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Srs_lists_each_of_its_samples_once()
    {
        var support = Bundled.Sampler("srs", Sizes(new double[7]), 3).As<IEnumerableSupport>().Support().ToList();
        Assert.Equal(35, support.Select(entry => string.Join(' ', entry.Sample.Units)).Distinct().Count());
        Assert.All(support, entry => Assert.Equal(1 / 35.0, entry.Probability, 1e-15));
    }

    [Fact]
    public void With_replacement_the_probabilities_are_those_of_the_multinomial()
    {
        var sampler = Bundled.Sampler("srs-with-replacement", Sizes(new double[4]), 5);
        Assert.Equal(1 - Math.Pow(0.75, 5), sampler.As<IInclusionProbabilities>().InclusionProbabilities[0], 1e-15);
        Assert.Equal(
            1 - (2 * Math.Pow(0.75, 5)) + Math.Pow(0.5, 5),
            sampler.As<IJointProbabilities>().JointProbability(0, 1),
            1e-15
        );
        Assert.Equal((5 * 0.25 * 0.75) + (1.25 * 1.25), sampler.As<ISelectionCounts>().ExpectedProduct(2, 2), 1e-15);
    }

    [Fact]
    public void Standardised_distances_do_not_depend_on_units_or_offsets()
    {
        var frame = new FrameBuilder(3)
            .Add("a", [1e9, 1e9 + 1, 1e9 + 2])
            .Add("b", [0, 2000, 1000.0])
            .Add("c", [5, 5, 5.0])
            .Build();
        Assert.Equal(
            Math.Sqrt(5),
            Bundled
                .Create<IDistance>("{type: euclidean, columns: [a, b, c], standardise: true}")
                .Prepare(frame)
                .Between(0, 1),
            1e-12
        );
    }

    [Fact]
    public void A_degree_across_the_date_line_is_a_degree()
    {
        var frame = new FrameBuilder(3).Add("lon", [179.5, -179.5, 180.5]).Add("lat", [0, 0, 0.0]).Build();
        var space = Bundled.Create<IDistance>("{type: great-circle, longitude: lon, latitude: lat}").Prepare(frame);
        Assert.Equal(6_371_008.8 * Math.PI / 180, space.Between(0, 1), 1e-6);
        Assert.Equal(0, space.Between(1, 2));
    }

    [Fact]
    public void Streams_differ_by_seed_purpose_and_index_and_are_uniform()
    {
        RandomSource[] streams = [new(1), new(2), new(1, "draw"), new(1, "draw", 1), new(1, "", 1)];
        Assert.Equal(5, streams.Select(stream => stream.NextBits()).Distinct().Count());

        // The first number of 100,000 streams, in 20 bins. Chi-square on 19 degrees of freedom passes 51 once in
        // 10,000.
        var bins = Enumerable.Range(0, 100_000).CountBy(index => new RandomSource(7, "draw", index).Next(20));
        Assert.InRange(bins.Sum(bin => Math.Pow(bin.Value - 5000, 2) / 5000), 3, 51);
    }
}
