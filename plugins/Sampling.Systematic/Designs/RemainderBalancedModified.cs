namespace Sampling.Systematic;

/// <summary>
/// Balanced modified systematic sampling for any N = nk + c: n − c units at the interval k, then c units at k + 1.
/// </summary>
[Component(
    Id,
    Aliases = ["rbmss"],
    Citation = "Naidoo (2013)",
    Title = "remainder balanced modified systematic sampling"
)]
public sealed class RemainderBalancedModified(RemainderBalancedModified.Options options) : IDesign
{
    internal const string Id = "remainder-balanced-modified-systematic";

    /// <param name="Starts">
    /// The number of random starts in the first part of the list. Two or more in each part give an unbiased variance
    /// estimate.
    /// </param>
    /// <param name="RemainderStarts">The number in the second part; by default the same.</param>
    public sealed record Options(
        [Range(1, int.MaxValue)] int Starts = 1,
        [Range(1, int.MaxValue)] int? RemainderStarts = null
    );

    public ISampler Prepare(DesignContext context)
    {
        int count = context.Frame.Count,
            first = options.Starts,
            second = options.RemainderStarts ?? first;
        var size = Sizes.Require(
            context,
            n => (n - (count % n)) % first == 0 && count % n % second == 0,
            $"n − c to be a multiple of {first} and c a multiple of {second}, where c is the remainder of N/n",
            NewPartiallySystematic.Id
        );
        var (interval, remainder) = Math.DivRem(count, size);
        Segment[] parts =
        [
            new(0, interval * first, (size - remainder) / first, Reversal.BalancedModified, first),
            new(
                (size - remainder) * interval,
                (interval + 1) * second,
                remainder / second,
                Reversal.BalancedModified,
                second
            ),
        ];
        return new SegmentSampler(remainder == 0 ? parts[..1] : parts).WarnIfNoUnbiasedVariance(context);
    }
}
