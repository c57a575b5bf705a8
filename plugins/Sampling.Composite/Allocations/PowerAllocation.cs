namespace Sampling.Composite;

/// <summary>
/// A compromise between precise strata and a precise whole: shares follow a power of each stratum's size.
/// </summary>
[Component("power", Citation = "Bankier (1988)", Title = "power allocation")]
public sealed class PowerAllocation(PowerAllocation.Options options) : IAllocation
{
    /// <param name="Power">The power, from 0 for equally precise strata to 1 for the most precise whole.</param>
    /// <param name="Variable">
    /// A column whose coefficient of variation multiplies each share. By default the strata are taken to vary alike.
    /// </param>
    /// <param name="Size">
    /// A column whose total is the stratum's size. By default that is the total of `variable`, or else the number of
    /// units.
    /// </param>
    public sealed record Options(
        [Range(0.0, 1.0)] double Power = 0.5,
        [Column] string? Variable = null,
        [Column] string? Size = null
    );

    public int[] Allocate(AllocationContext context)
    {
        var shares = Array.ConvertAll(context.Totals(options.Size ?? options.Variable), size =>
            Math.Pow(size, options.Power)
        );
        if (options.Variable is { } variable)
        {
            var totals = context.Totals(variable);
            var deviations = context.Deviations(variable);
            foreach (var (h, stratum) in context.Strata.Index())
            {
                var varies = deviations[h] != 0;
                if (varies && !(totals[h] > 0))
                {
                    throw new InputException(
                        $"column '{variable}' has a mean of 0 in stratum '{stratum.Label}', so it has no "
                            + "coefficient of variation."
                    );
                }

                var coefficientOfVariation = varies ? deviations[h] * context.SizeOf(stratum) / totals[h] : 0;
                shares[h] *= coefficientOfVariation;
            }
        }

        return context.Apportion(shares);
    }
}
