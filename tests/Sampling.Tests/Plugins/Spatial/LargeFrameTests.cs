namespace Sampling.Tests.Plugins.Spatial;

/// <summary>A frame that outgrows the cache, whose searches are prepared ahead. The sums are those of release 1.0.0.</summary>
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
}
