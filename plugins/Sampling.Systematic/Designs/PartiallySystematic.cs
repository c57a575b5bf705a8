namespace Sampling.Systematic;

/// <summary>
/// A linear systematic sample with a simple random sample of the other units, which gives an unbiased variance
/// estimate.
/// </summary>
[Component(
    "partially-systematic",
    Aliases = ["pss"],
    Citation = "Zinger (1980)",
    Title = "partially systematic sampling"
)]
public sealed class PartiallySystematic(PartiallySystematic.Options options) : IDesign
{
    /// <param name="Systematic">
    /// The size of the systematic part, which must divide N; by default the largest such number below n.
    /// </param>
    public sealed record Options([Range(1, int.MaxValue)] int? Systematic = null);

    public ISampler Prepare(DesignContext context)
    {
        var count = context.Frame.Count;
        var least = options.Systematic ?? 1;
        var size = Sizes.Require(
            context,
            n => n > least,
            $"n above {least}, to leave a unit for its random part",
            FractionalInterval.Id
        );
        int LargestDivisor(int most) =>
            Enumerable.Range(0, most).Select(step => most - step).First(part => count % part == 0);
        var systematic = options.Systematic ?? LargestDivisor(size - 1);
        return count % systematic == 0
            ? new PartialSampler(count, size, systematic)
            : throw new NotApplicableException(
                $"the systematic part must divide N = {count}, but `systematic` is {systematic}. "
                    + $"The nearest smaller size that does is {LargestDivisor(systematic)}."
            );
    }
}
