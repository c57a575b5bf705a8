namespace Sampling.Composite;

/// <summary>
/// Neyman's shares divided by the square root of each stratum's cost per unit, which gives the least variance for what
/// the sample costs.
/// </summary>
[Component("optimal", Citation = "Cochran (1977)", Title = "cost-optimal allocation")]
public sealed class OptimalAllocation(OptimalAllocation.Options options) : IAllocation
{
    /// <param name="Variable">The column whose spread within strata stands for that of the study variable.</param>
    /// <param name="Cost">A column with the cost of observing each unit. A stratum's cost is its mean.</param>
    /// <param name="Costs">The cost of one unit in each stratum, by label, in place of a column.</param>
    public sealed record Options(
        [Column] string Variable,
        [Column] string? Cost = null,
        IReadOnlyDictionary<string, double>? Costs = null
    ) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if ((Cost is null) == (Costs is null))
            {
                yield return new(
                    "the allocation 'optimal' needs either a `cost` column or `costs` by stratum. "
                        + "With equal costs, use 'neyman'."
                );
            }
        }
    }

    public AllocationGoal Goal { get; } = new([new(options.Variable, null, [])]);

    public int[] Allocate(AllocationContext context)
    {
        var deviations = context.Deviations(options.Variable);
        var costs = context.UnitCosts(options.Cost, options.Costs);
        var sizes = context.Apportion([
            .. context.Strata.Select((stratum, h) => context.SizeOf(stratum) * deviations[h] / Math.Sqrt(costs[h])),
        ]);
        context.Diagnostics.Record("allocation_cost", sizes.Zip(costs, (size, cost) => size * cost).Sum());
        return sizes;
    }
}
