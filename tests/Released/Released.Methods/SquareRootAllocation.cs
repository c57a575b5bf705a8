namespace Released.Methods;

/// <summary>Shares the sample by the square roots of the strata's sizes.</summary>
[Component("released-root")]
public sealed class SquareRootAllocation : IAllocation
{
    public int[] Allocate(AllocationContext context) =>
        context.Apportion([.. context.Strata.Select(stratum => Math.Sqrt(stratum.Units.Length))]);
}
