namespace Sampling.Tests.Plugins.Spatial;

/// <summary>Frames that outgrow the cache, whose searches are prepared ahead. The sums are those of release 1.0.0.</summary>
public sealed class LargeFrameTests
{
    private const int Units = 540_000;

    [Theory]
    [InlineData("scps", 5_368_363_196L)]
    [InlineData("lpm2", 5_388_401_816L)]
    public void The_sample_is_that_of_the_release(string design, long sumOfUnits)
    {
        IEnumerable<double> Axis(long step, int modulus) =>
            Enumerable.Range(1, Units).Select(unit => (double)(unit * step % modulus));
        var frame = new FrameBuilder(Units)
            .Add("x", Axis(618_041, 1_000_003))
            .Add("y", Axis(414_217, 999_983))
            .Build(coordinates: new(["x", "y"]));
        var sample = Bundled.Sampler(design, frame, 20_000).Draw(RandomSource.OfDraw(1));
        Assert.Equal(sumOfUnits, sample.Units.Sum(unit => unit + 1L));
    }

    [Theory]
    [InlineData("uniform", 453_142_937, 450_185_444, 454_321_961, 449_628_868)]
    [InlineData("grid", 452_173_069, 452_587_559, 452_428_727, 452_497_707)]
    [InlineData("clusters", 453_261_390, 457_821_990, 454_861_178, 450_107_378)]
    [InlineData("duplicates", 452_276_462, 452_050_642, 452_635_140, 452_610_547)]
    [InlineData("heavy-tails", 454_856_076, 450_357_185, 458_312_894, 450_911_213)]
    [InlineData("far-offset", 456_287_458, 447_230_338, 454_294_202, 451_456_129)]
    [InlineData("line", 452_376_548, 452_311_215, 452_217_493, 452_317_731)]
    public void A_second_thread_changes_no_sample(string layout, long lpm1, long lpm2, long localCube, long scps)
    {
        var frame = Designs.Frame(Layouts.Space(layout, 150_000), Designs.Skewed(150_000, 6000));
        long SumOfUnits(string design, int threads) =>
            Bundled
                .Create<IDesign>($"{{type: {design}, {Designs.Given}}}")
                .Prepare(new(frame, null) { Threads = threads })
                .Draw(new(3))
                .Units.Sum(unit => unit + 1L);
        foreach (var threads in new[] { 1, 2 })
        {
            Assert.Equal(lpm1, SumOfUnits("lpm1", threads));
            Assert.Equal(lpm2, SumOfUnits("lpm2", threads));
            Assert.Equal(localCube, SumOfUnits("local-cube, balance: [x0, u]", threads));
            Assert.Equal(scps, SumOfUnits("scps, order: random", threads));
        }
    }

    // Squares of distances near 1e-160 lose most of their digits.
    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(2, 1e-160)]
    [InlineData(2, 1e90)]
    [InlineData(3, 1.0)]
    public void Neighbours_found_ahead_are_those_of_trying_every_unit(int axes, double scale)
    {
        const int Count = 5000;
        var random = new RandomSource(axes);
        ImmutableArray<double> Axis(int _) => [.. Enumerable.Range(0, Count).Select(_ => scale * random.NextDouble())];
        var frame = Designs.Frame(new([.. Enumerable.Range(0, axes).Select(Axis)]), Designs.Skewed(Count, 200));
        foreach (var design in new[] { "lpm2", "local-cube, balance: [u]" })
        {
            var context = new DesignContext(frame, null) { Threads = 2 };
            var unindexed = Designs.With(design, ("Distance", new OpaqueDistance())).Prepare(context).Draw(new(4));

            // How far the second thread has come differs from one draw to the next.
            for (var repeat = 0; repeat < 10; repeat++)
            {
                Assert.Equal<int>(unindexed.Units, Designs.With(design).Prepare(context).Draw(new(4)).Units);
            }
        }
    }
}
