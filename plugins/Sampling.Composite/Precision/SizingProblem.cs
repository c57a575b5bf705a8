namespace Sampling.Composite;

/// <summary>The variance among a stratum's units of the variable behind one total.</summary>
internal readonly record struct VarianceTerm(int Total, double Variance);

/// <summary>All that sizing needs to know of a stratum.</summary>
/// <param name="Units">Its number of units.</param>
/// <param name="Least">Its least sample, which is at least 1.</param>
/// <param name="Cost">The cost of one unit.</param>
/// <param name="Terms">Its variances.</param>
internal sealed record StratumSummary(int Units, int Least, double Cost, VarianceTerm[] Terms)
{
    /// <summary>
    /// What a variance among the units adds to that of a total, under simple random sampling and response at random.
    /// </summary>
    public static double Factor(double units, double size, double rate) => units * ((units / (rate * size)) - 1);

    /// <summary>The whole size at which size + ideal²/size is least, within bounds.</summary>
    public static int Nearest(double idealSquared, int least, int most)
    {
        var below = Math.Floor(Math.Sqrt(idealSquared));
        return (int)Math.Clamp(below * (below + 1) < idealSquared ? below + 1 : below, least, most);
    }
}

/// <summary>
/// The problem of the cheapest sample sizes at which no total has a variance above 1 (Bethel 1989).
/// </summary>
/// <remarks>
/// With a price on each total's variance, every stratum can be sized on its own. Any prices give a lower bound on the
/// cost. Only arithmetic and square roots are used, so that every processor finds the same sizes.
/// </remarks>
internal sealed class SizingProblem
{
    /// <summary>The greatest variance that meets a target, allowing for rounding.</summary>
    public const double Limit = 1 + 1e-12;

    private const double LeastPrice = 1e-12,
        MostPrice = 1e18;
    private const int MostSweeps = 40;

    private readonly List<(int Stratum, double Variance)>[] _strataOfTotal;

    public SizingProblem(IReadOnlyList<StratumSummary> strata, double rate)
    {
        Rate = rate;
        Totals = [.. strata.SelectMany(stratum => stratum.Terms).Select(term => term.Total).Distinct().Order()];
        var meanCost = strata.Average(stratum => stratum.Cost);
        PriceRange = (LeastPrice * meanCost, MostPrice * meanCost);
        VarianceTerm Renumbered(VarianceTerm term) => term with { Total = Array.BinarySearch(Totals, term.Total) };
        Strata = [.. strata.Select(stratum => stratum with { Terms = Array.ConvertAll(stratum.Terms, Renumbered) })];
        _strataOfTotal = Array.ConvertAll(Totals, _ => new List<(int, double)>());
        foreach (var (h, stratum) in Strata.Index())
        {
            Array.ForEach(stratum.Terms, term => _strataOfTotal[term.Total].Add((h, term.Variance)));
        }

        Prices = new double[Totals.Length];
        PricedVariances = new double[Strata.Length];
        for (var sweep = 0; sweep < MostSweeps && Reprice(); sweep++) { }
    }

    public double Rate { get; }

    /// <summary>The callers' numbers of the totals. Within this problem they go by their places here.</summary>
    public int[] Totals { get; }

    public StratumSummary[] Strata { get; }

    /// <summary>The prices at which the best fractional sizes just meet the targets that bind.</summary>
    public double[] Prices { get; }

    /// <summary>The least cost that any sizes can have.</summary>
    public double LowerBound =>
        Enumerable.Range(0, Strata.Length).Sum(h => PricedCost(h, PricedSize(h))) - (Limit * Prices.Sum());

    private double[] PricedVariances { get; }

    private (double Least, double Most) PriceRange { get; }

    /// <summary>Splits items into sets that share no total, and can so be solved apart.</summary>
    public static List<int[]> Separate(IReadOnlyList<IEnumerable<int>> totalsOfItems)
    {
        int[] parents = [.. Enumerable.Range(0, totalsOfItems.Count)];
        int Root(int item)
        {
            while (parents[item] != item)
            {
                item = parents[item] = parents[parents[item]];
            }

            return item;
        }

        Dictionary<int, int> firstItems = [];
        foreach (var (item, totals) in totalsOfItems.Index())
        {
            foreach (var total in totals.Where(total => !firstItems.TryAdd(total, item)))
            {
                parents[Root(item)] = Root(firstItems[total]);
            }
        }

        return [.. Enumerable.Range(0, parents.Length).GroupBy(Root).Select(set => set.ToArray())];
    }

    public double Factor(int h, double size) => StratumSummary.Factor(Strata[h].Units, size, Rate);

    /// <summary>A stratum's cost with its variances paid for.</summary>
    public double PricedCost(int h, int size) => (Strata[h].Cost * size) + (PricedVariances[h] * Factor(h, size));

    /// <summary>The whole size with the least <see cref="PricedCost"/>.</summary>
    public int PricedSize(int h) =>
        StratumSummary.Nearest(IdealSquared(h, PricedVariances[h]), Strata[h].Least, Strata[h].Units);

    public double Cost(int[] sizes) => Strata.Zip(sizes, (stratum, size) => stratum.Cost * size).Sum();

    /// <summary>The variance of each total.</summary>
    public double[] Variances(int[] sizes) =>
        Array.ConvertAll(_strataOfTotal, terms =>
            terms.Sum(term => term.Variance * Factor(term.Stratum, sizes[term.Stratum]))
        );

    /// <summary>The variance of each total if every unit is drawn, which is 0 unless some do not respond.</summary>
    public double[] LeastVariances() => Variances(Array.ConvertAll(Strata, stratum => stratum.Units));

    private double IdealSquared(int h, double pricedVariance) =>
        Math.Max(0, pricedVariance) * Strata[h].Units * Strata[h].Units / (Rate * Strata[h].Cost);

    // One sweep of coordinate ascent on the dual. It says whether another is worth making.
    private bool Reprice()
    {
        var moved = false;
        for (var total = 0; total < Prices.Length; total++)
        {
            var price = BindingPrice(total);
            moved |= Math.Abs(price - Prices[total]) > 1e-4 * price;
            Prices[total] = price;
            foreach (var (h, _) in _strataOfTotal[total])
            {
                PricedVariances[h] = PricedVariance(h);
            }
        }

        return moved && Prices.Length > 1;
    }

    private double PricedVariance(int h)
    {
        var sum = 0.0;
        foreach (var term in Strata[h].Terms)
        {
            sum += Prices[term.Total] * term.Variance;
        }

        return sum;
    }

    private double BindingPrice(int total)
    {
        if (VarianceAt(total, 0) <= 1)
        {
            return 0;
        }

        var (low, high) = PriceRange;
        while (high > low * (1 + 1e-6))
        {
            var middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = VarianceAt(total, middle) <= 1 ? (low, middle) : (middle, high);
        }

        return high;
    }

    private double VarianceAt(int total, double price)
    {
        var sum = 0.0;
        foreach (var (h, variance) in _strataOfTotal[total])
        {
            var ideal = Math.Sqrt(IdealSquared(h, PricedVariances[h] + ((price - Prices[total]) * variance)));
            sum += variance * Factor(h, Math.Clamp(ideal, Strata[h].Least, Strata[h].Units));
        }

        return sum;
    }
}
