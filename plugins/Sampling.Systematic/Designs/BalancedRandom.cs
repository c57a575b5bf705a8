namespace Sampling.Systematic;

/// <summary>A simple random sample of pairs equally far from the two ends of the list, which removes a linear trend.</summary>
[Component("balanced-random", Aliases = ["brs"], Citation = "Singh and Garg (1979)")]
public sealed class BalancedRandom : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var count = context.Frame.Count;
        var size = Sizes.Require(context, n => n % 2 == 0 && count % 2 == 0, "N and n to be even", RemainderBalancedModified.Id);
        return new SegmentSampler(new Segment(0, count / 2, 2, Reversal.Modified, size / 2)).Warned(context);
    }
}

/// <summary>Two mirrored pairs at random from each of n/4 equal groups, which removes a linear trend and gives an unbiased variance estimate.</summary>
[Component("balanced-modified-random", Aliases = ["bmrs"], Citation = "Naidoo (2013)")]
public sealed class BalancedModifiedRandom : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var count = context.Frame.Count;
        var size = Sizes.Require(context, n => n % 4 == 0 && count % n == 0, "n to be a multiple of 4 that divides N", RemainderBalancedModified.Id);
        var half = 2 * (count / size);
        return new SegmentSampler([.. Enumerable.Range(0, size / 4).Select(group => new Segment(2 * half * group, half, 2, Reversal.Modified, 2))]);
    }
}
