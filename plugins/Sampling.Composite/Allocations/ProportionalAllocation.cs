namespace Sampling.Composite;

/// <summary>Gives each stratum a sample in proportion to its size.</summary>
[Component("proportional", Citation = "Bowley (1926)", Title = "proportional allocation")]
public sealed class ProportionalAllocation(ProportionalAllocation.Options options) : IAllocation
{
    /// <param name="Size">A column whose total is the stratum's size. By default that is its number of units.</param>
    public sealed record Options([Column] string? Size = null);

    public AllocationGoal Goal { get; } = new([]) { IsProportional = options.Size is null };

    public int[] Allocate(AllocationContext context) => context.Apportion(context.Totals(options.Size));
}
