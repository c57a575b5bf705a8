namespace Sampling.Composite;

/// <summary>How good some strata are.</summary>
/// <param name="Loss">What is to be least: the cost of the sample, or at a given n its variance.</param>
/// <param name="Guide">A smooth stand-in for the loss, which a search can follow.</param>
/// <param name="Tariff">The prices at which these strata would be sized as they are.</param>
/// <param name="TakeAll">For each stratum, whether it must be taken whole; empty if the allocation will see to that.</param>
internal sealed record Appraisal(double Loss, double Guide, Tariff Tariff, bool[] TakeAll)
{
    private const int BranchingSteps = 500;

    /// <summary>By the cost of the sample that meets the targets.</summary>
    public static Appraisal ForTargets(IReadOnlyList<StratumSummary> strata, double rate, int least)
    {
        var problem = new SizingProblem(strata, rate);
        var tariff = new Tariff(total => problem.Prices[Array.BinarySearch(problem.Totals, total)], rate, least);
        var shortfall = problem.LeastVariances().Max();
        if (shortfall > SizingProblem.Limit)
        {
            var beyondCensus = shortfall * strata.Sum(stratum => stratum.Cost * stratum.Units);
            return new(beyondCensus, beyondCensus, tariff, []);
        }

        return new(problem.Cost(WholeSizes.Of(problem, BranchingSteps)), problem.LowerBound, tariff, []);
    }

    /// <summary>By the summed variances under Neyman's allocation of n.</summary>
    public static Appraisal ForNeyman(IReadOnlyList<StratumSummary> strata, int size, int least)
    {
        var variances = Summed(strata);
        var (factor, sizes) = Shared(strata, size, h => strata[h].Units * Math.Sqrt(variances[h]));
        var variance = Variance(strata, variances, sizes);
        return new(variance, variance, new(_ => factor * factor, 1, least), TakenWhole(strata, sizes));
    }

    /// <summary>By the summed variances at one sampling fraction, with the most variable strata taken whole.</summary>
    public static Appraisal ForProportional(IReadOnlyList<StratumSummary> strata, int size, int least)
    {
        var variances = Summed(strata);
        Appraisal Of(StratumSummary[] bounded)
        {
            var (fraction, sizes) = Shared(bounded, size, h => strata[h].Units);
            var variance = Variance(strata, variances, sizes);
            var takeAll = TakenWhole(strata, sizes);
            List<int> sampled = [.. Enumerable.Range(0, strata.Count).Where(h => !takeAll[h])];
            var within = sampled.Sum(h => strata[h].Units * variances[h]);
            var price = within > 0 ? fraction * fraction * sampled.Sum(h => strata[h].Units) / within : 0;
            return new(variance, variance, new(_ => price, 1, least, fraction), takeAll);
        }

        StratumSummary[] bounded = [.. strata];
        var best = Of(bounded);
        foreach (var h in Enumerable.Range(0, strata.Count).OrderByDescending(h => variances[h]))
        {
            bounded[h] = strata[h] with { Least = strata[h].Units };
            if (bounded.Sum(stratum => stratum.Least) > size || Of(bounded) is var next && next.Loss > best.Loss)
            {
                break;
            }

            best = next;
        }

        return best;
    }

    private static double[] Summed(IReadOnlyList<StratumSummary> strata) =>
        [.. strata.Select(stratum => stratum.Terms.Sum(term => term.Variance))];

    private static double Variance(IReadOnlyList<StratumSummary> strata, double[] variances, double[] sizes) =>
        strata.Select((stratum, h) => variances[h] * StratumSummary.Factor(stratum.Units, sizes[h], 1)).Sum();

    private static bool[] TakenWhole(IReadOnlyList<StratumSummary> strata, double[] sizes) =>
        [.. strata.Select((stratum, h) => sizes[h] >= stratum.Units)];

    // Fractional sizes within their bounds, in proportion to the shares, whose sum just falls short of n.
    private static (double Factor, double[] Sizes) Shared(
        IReadOnlyList<StratumSummary> strata,
        int size,
        Func<int, double> share
    )
    {
        double[] shares = [.. Enumerable.Range(0, strata.Count).Select(share)];
        IEnumerable<double> Sizes(double factor) =>
            strata.Select((stratum, h) => Math.Clamp(factor * shares[h], stratum.Least, stratum.Units));
        var (low, high) = (1e-12, 1e12);
        while (high > low * (1 + 1e-6))
        {
            var middle = Math.Sqrt(low * high);
            (low, high) = Sizes(middle).Sum() > size ? (low, middle) : (middle, high);
        }

        return (low, [.. Sizes(low)]);
    }
}
