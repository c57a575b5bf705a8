namespace Sampling.Composite;

/// <summary>
/// Gives each stratum a sample in proportion to its size times its standard deviation, which minimises the variance of
/// the total.
/// </summary>
[Component("neyman", Citation = "Neyman (1934)", Title = "Neyman allocation")]
public sealed class NeymanAllocation(NeymanAllocation.Options options) : IAllocation
{
    /// <param name="Variable">The column whose spread within strata stands for that of the study variable.</param>
    public sealed record Options([Column] string Variable);

    public AllocationGoal Goal { get; } = new([new(options.Variable, null, [])]);

    public int[] Allocate(AllocationContext context) =>
        context.Apportion([
            .. context
                .Deviations(options.Variable)
                .Zip(context.Strata, (deviation, stratum) => deviation * context.SizeOf(stratum)),
        ]);
}
