namespace Sampling;

/// <summary>Divides a sample size among strata.</summary>
[ComponentKind("allocation")]
public interface IAllocation
{
    /// <summary>The least size of a stratum's sample where the config sets none.</summary>
    int DefaultMinimum => 1;

    /// <summary>What it aims at. Null has strata cut as for Neyman's allocation on the columns that are cut.</summary>
    AllocationGoal? Goal => null;

    /// <summary>The total that the allocation itself states, for a config without n; usually null.</summary>
    int? OwnSize(Frame frame, IReadOnlyList<Stratum> strata) => null;

    /// <summary>
    /// A size for each stratum, within its bounds, that sum to the context's size.
    /// <see cref="AllocationContext.Apportion"/> sees to both.
    /// </summary>
    int[] Allocate(AllocationContext context);
}

/// <summary>A part of the frame that is sampled on its own.</summary>
/// <param name="Label">Its label; those of several columns are joined by a slash.</param>
/// <param name="Units">Its units, ascending.</param>
/// <param name="Least">The least sample size that it may be given.</param>
/// <param name="Most">The greatest sample size that it may be given.</param>
public sealed record Stratum(string Label, ImmutableArray<int> Units, int Least, int Most);

/// <summary>What an allocation divides.</summary>
/// <param name="Frame">The units.</param>
/// <param name="Strata">The strata: given ones in the order of their first units, and cut ones from the lowest.</param>
/// <param name="Size">The total, which the strata's bounds allow.</param>
public sealed record AllocationContext(Frame Frame, IReadOnlyList<Stratum> Strata, int Size)
{
    /// <summary>Where warnings and figures for the manifest go.</summary>
    public IDiagnostics Diagnostics { get; init; } = IDiagnostics.None;

    /// <summary>
    /// Whole sizes within the bounds that sum to <see cref="Size"/>, as nearly proportional to the shares as the bounds
    /// allow.
    /// </summary>
    /// <remarks>
    /// What a bound takes from or gives to one stratum is shared by the rest in proportion, and fractions go by largest
    /// remainder. Strata with a share of 0 take more than their least only when the others are full, and then by size.
    /// </remarks>
    /// <param name="shares">A finite number, not negative, for each stratum.</param>
    public int[] Apportion(IReadOnlyList<double> shares)
    {
        if (shares.Count != Strata.Count || shares.Any(share => !double.IsFinite(share) || share < 0))
        {
            throw new ArgumentException("Each stratum needs a finite share that is not negative.", nameof(shares));
        }

        if (Strata.Select((stratum, h) => (long)(shares[h] > 0 ? stratum.Most : stratum.Least)).Sum() < Size)
        {
            var filled = this with
            {
                Strata =
                [
                    .. Strata.Select((stratum, h) => shares[h] > 0 ? stratum with { Least = stratum.Most } : stratum),
                ],
            };
            return filled.Round(filled.Quotas([.. Strata.Select(stratum => (double)stratum.Units.Length)]));
        }

        return Round(Quotas(shares));
    }

    // The bounded quotas grow with their common factor, so bisection finds the factor at which they sum to the size.
    private double[] Quotas(IReadOnlyList<double> shares)
    {
        var quotas = new double[Strata.Count];
        double Fill(double factor)
        {
            var sum = 0.0;
            for (var h = 0; h < quotas.Length; h++)
            {
                sum += quotas[h] = Math.Clamp(factor * shares[h], Strata[h].Least, Strata[h].Most);
            }

            return sum;
        }

        // Positive doubles are ordered as their bits are, so 63 halvings reach the last digit at any scale.
        long low = 0,
            high = BitConverter.DoubleToInt64Bits(double.MaxValue);
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = Fill(BitConverter.Int64BitsToDouble(middle)) >= Size ? (low, middle) : (middle + 1, high);
        }

        Fill(BitConverter.Int64BitsToDouble(low));
        return quotas;
    }

    private int[] Round(double[] quotas)
    {
        const int Digits = 9;
        var sizes = Array.ConvertAll(quotas, quota => (int)Math.Round(quota, Digits));
        var byRemainder = Enumerable
            .Range(0, sizes.Length)
            .Where(h => sizes[h] < Strata[h].Most)
            .OrderByDescending(h => Math.Round(quotas[h] - sizes[h], Digits))
            .ThenByDescending(h => Strata[h].Units.Length);
        foreach (var h in byRemainder.Take(Size - sizes.Sum()).ToList())
        {
            sizes[h]++;
        }

        return sizes;
    }
}
