namespace Sampling.Composite;

/// <summary>Gives every stratum the same sample size, with any remainder going to the largest.</summary>
[Component("equal", Title = "equal allocation")]
public sealed class EqualAllocation : IAllocation
{
    public int[] Allocate(AllocationContext context) => context.Apportion([.. context.Strata.Select(_ => 1.0)]);
}
