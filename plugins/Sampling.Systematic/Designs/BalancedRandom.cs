namespace Sampling.Systematic;

/// <summary>
/// A simple random sample of pairs equally far from the two ends of the list, which removes a linear trend.
/// </summary>
[Component(
    "balanced-random",
    Aliases = ["brs"],
    Citation = "Singh and Garg (1979)",
    Title = "balanced random sampling"
)]
public sealed class BalancedRandom : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var count = context.Frame.Count;
        var size = Sizes.Require(
            context,
            n => n % 2 == 0 && count % 2 == 0,
            "N and n to be even",
            RemainderBalancedModified.Id
        );
        return new SegmentSampler(new Segment(0, count / 2, 2, Reversal.Modified, size / 2)).WarnIfNoUnbiasedVariance(
            context
        );
    }
}

/// <summary>
/// Two mirrored pairs at random from each of n/4 equal groups, which removes a linear trend and gives an unbiased
/// variance estimate.
/// </summary>
[Component(
    "balanced-modified-random",
    Aliases = ["bmrs"],
    Citation = "Naidoo (2013)",
    Title = "balanced modified random sampling"
)]
public sealed class BalancedModifiedRandom : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var count = context.Frame.Count;
        var size = Sizes.Require(
            context,
            n => n % 4 == 0 && count % n == 0,
            "n to be a multiple of 4 that divides N",
            RemainderBalancedModified.Id
        );
        return new SegmentSampler(Groups(size / 4, 2 * (count / size)));
    }

    internal static Segment[] Groups(int groups, int half) =>
        [.. Enumerable.Range(0, groups).Select(group => new Segment(2 * half * group, half, 2, Reversal.Modified, 2))];
}

/// <summary>
/// Balanced modified random sampling for any n above 1 that divides N: groups from both ends inwards, and what is left
/// of n from the middle.
/// </summary>
[Component(
    "extended-balanced-modified-random",
    Aliases = ["ebmrs"],
    Citation = "Naidoo (2013)",
    Title = "extended balanced modified random sampling"
)]
public sealed class ExtendedBalancedModifiedRandom : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var count = context.Frame.Count;
        var size = Sizes.Require(
            context,
            n => n > 1 && count % n == 0,
            "n above 1 that divides N",
            RemainderBalancedModified.Id
        );
        var inMiddle = size % 4 == 1 ? 5 : size % 4;
        if (inMiddle == 0)
        {
            return new BalancedModifiedRandom().Prepare(context);
        }

        if (size == 2)
        {
            context.Diagnostics.Warn(
                "at n = 2 this design is simple random sampling, and removes no trend. 'modified-systematic' does, "
                    + "but has no unbiased variance estimate."
            );
        }

        // The list is reordered so that each stretch from the front is followed by its mirror image, and the middle
        // comes last.
        int half = 2 * (count / size),
            groups = (size - inMiddle) / 4,
            middle = count - (2 * half * groups);
        int[] order =
        [
            .. Enumerable
                .Range(0, groups)
                .SelectMany(group =>
                    Enumerable.Range(half * group, half).Concat(Enumerable.Range(count - (half * (group + 1)), half))
                ),
            .. Enumerable.Range(half * groups, middle),
        ];
        var outer = BalancedModifiedRandom.Groups(groups, half);
        return new RearrangedSampler(
            inMiddle == 2
                ? new SegmentSampler([.. outer, new(count - middle, middle, 1, Starts: 2)])
                : new OddOneOutSampler(new SegmentSampler(outer), middle, inMiddle / 2),
            order
        );
    }
}
