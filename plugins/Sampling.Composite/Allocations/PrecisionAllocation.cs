using Sampling.Reporting;

namespace Sampling.Composite;

/// <summary>
/// The least sample, or the cheapest, that gives each of several totals a coefficient of variation, overall or by
/// domain.
/// </summary>
[Component(
    "precision",
    Variants = ["targets: $targets"],
    Citation = "Bethel (1989)",
    Title = "the least allocation that meets the targets of precision"
)]
public sealed class PrecisionAllocation(PrecisionAllocation.Options options) : IAllocation
{
    private const int BranchingSteps = 2_000_000,
        MostNamed = 8;

    /// <param name="Targets">The totals, each with its precision.</param>
    /// <param name="Cost">A column with the cost of observing each unit. A stratum's cost is its mean.</param>
    /// <param name="Costs">The cost of one unit in each stratum, by label, in place of a column.</param>
    /// <param name="ResponseRate">The share of the sample that is expected to respond.</param>
    public sealed record Options(
        [MinLength(1)] IReadOnlyList<Target> Targets,
        [Column] string? Cost = null,
        IReadOnlyDictionary<string, double>? Costs = null,
        [Range(0.0, 1.0, MinimumIsExclusive = true)] double ResponseRate = 1
    ) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (Cost is not null && Costs is not null)
            {
                yield return new("give either a `cost` column or `costs` by stratum, not both.");
            }
        }
    }

    /// <summary>A total with the precision that it needs.</summary>
    /// <param name="Variable">A column whose spread within strata stands for that of a study variable.</param>
    /// <param name="Cv">The greatest coefficient of variation of its total, such as 0.05.</param>
    /// <param name="By">Columns whose labels make domains. The total of each must then reach `cv`.</param>
    public sealed record Target(
        [Column] string Variable,
        [Range(0.0, 1.0, MinimumIsExclusive = true)] double Cv,
        [Column(Text = true)] IReadOnlyList<string>? By = null
    );

    public int DefaultMinimum => 2;

    public AllocationGoal Goal { get; } =
        new([.. options.Targets.Select(target => new PrecisionTarget(target.Variable, target.Cv, target.By ?? []))])
        {
            ResponseRate = options.ResponseRate,
            Cost = options.Cost,
        };

    public int? OwnSize(Frame frame, IReadOnlyList<Stratum> strata)
    {
        var totals = new TargetTotals(frame, Goal.Targets);
        return Cheapest(Summaries(new(frame, strata, 0), totals), totals).Sum();
    }

    public int[] Allocate(AllocationContext context)
    {
        var totals = new TargetTotals(context.Frame, Goal.Targets);
        var strata = Summaries(context, totals);
        var sizes = Cheapest(strata, totals);
        if (sizes.Sum() != context.Size)
        {
            sizes = Rescaled(sizes, context, new(strata, options.ResponseRate), totals);
        }

        if (options.Cost is not null || options.Costs is not null)
        {
            context.Diagnostics.Record(
                "allocation_cost",
                sizes.Zip(strata, (size, stratum) => size * stratum.Cost).Sum()
            );
        }

        return sizes;
    }

    private static int[] Rescaled(int[] needed, AllocationContext context, SizingProblem problem, TargetTotals totals)
    {
        double[] shares = [.. needed.Select(size => (double)size)];
        if (context.Size > needed.Sum())
        {
            var raised = context.Strata.Select((stratum, h) => stratum with { Least = needed[h] });
            return (context with { Strata = [.. raised] }).Apportion(shares);
        }

        var sizes = context.Apportion(shares);
        return Missed(problem, problem.Variances(sizes), totals) is { } missed
            ? throw new NotApplicableException(
                $"n = {context.Size} misses the precision asked for {missed}. "
                    + $"The targets need n = {needed.Sum()}. Leave `n` out, or relax them."
            )
            : sizes;
    }

    // The targets that some variances miss, in words, or null.
    private static string? Missed(SizingProblem problem, double[] variances, TargetTotals totals)
    {
        List<string> missed =
        [
            .. problem
                .Totals.Zip(variances)
                .Where(total => !(total.Second <= SizingProblem.Limit))
                .Select(total => totals.All[total.First].Shortfall(total.Second)),
        ];
        var more = missed.Count > MostNamed ? $" and {missed.Count - MostNamed} more" : "";
        return missed.Count == 0 ? null : string.Join(", ", missed.Take(MostNamed)) + more;
    }

    private int[] Cheapest(StratumSummary[] strata, TargetTotals totals)
    {
        var whole = new SizingProblem(strata, options.ResponseRate);
        if (Missed(whole, whole.LeastVariances(), totals) is { } missed)
        {
            throw new NotApplicableException(
                $"at a response rate of {Rounding.Percent(options.ResponseRate)}, even a census misses the precision "
                    + $"asked for {missed}. Relax these targets, or use finer strata."
            );
        }

        var sizes = new int[strata.Length];
        var sets = SizingProblem.Separate([.. strata.Select(stratum => stratum.Terms.Select(term => term.Total))]);
        foreach (var set in sets)
        {
            var problem = sets.Count == 1 ? whole : new([.. set.Select(h => strata[h])], options.ResponseRate);
            foreach (var (h, size) in set.Zip(WholeSizes.Of(problem, Math.Max(20_000, BranchingSteps / sets.Count))))
            {
                sizes[h] = size;
            }
        }

        return sizes;
    }

    private StratumSummary[] Summaries(AllocationContext context, TargetTotals totals)
    {
        var costs = context.UnitCosts(options.Cost, options.Costs);
        return
        [
            .. context.Strata.Select(
                (stratum, h) =>
                    new StratumSummary(
                        stratum.Units.Length,
                        Math.Clamp(stratum.Least, 1, stratum.Units.Length),
                        costs[h],
                        totals.Variances(stratum.Units)
                    )
            ),
        ];
    }
}
