namespace Sampling.Composite;

/// <summary>
/// Proportional allocation in the largest strata and equal allocation in the rest, which predicts individual units
/// about equally well.
/// </summary>
[Component(
    "constrained-equal",
    Aliases = ["cea"],
    Citation = "Zhang and Thomsen (2005)",
    Title = "constrained equal allocation"
)]
public sealed class ConstrainedEqualAllocation(ConstrainedEqualAllocation.Options options) : IAllocation
{
    /// <param name="Largest">How many of the largest strata keep their proportional share.</param>
    public sealed record Options([Range(0, int.MaxValue)] int Largest = 0);

    public int[] Allocate(AllocationContext context)
    {
        var sizes = context.Totals(null);
        List<int> rest = [.. Enumerable.Range(0, sizes.Length).OrderByDescending(h => sizes[h]).Skip(options.Largest)];
        var each = rest.Sum(h => sizes[h]) / rest.Count;
        rest.ForEach(h => sizes[h] = each);
        return context.Apportion(sizes);
    }
}
