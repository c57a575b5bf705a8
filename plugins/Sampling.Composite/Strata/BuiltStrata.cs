using Sampling.Reporting;

namespace Sampling.Composite;

/// <summary>Shows strata that were cut or sized for a goal, and the precision to expect of them.</summary>
/// <param name="frame">The units.</param>
/// <param name="strata">The strata.</param>
/// <param name="sizes">Their sample sizes.</param>
/// <param name="goal">The goal, with its targets stated.</param>
/// <param name="options">The design's options.</param>
internal sealed class BuiltStrata(
    Frame frame,
    Partition strata,
    int[] sizes,
    AllocationGoal goal,
    Stratified.Options options
) : IBuiltStrata, IFindings
{
    private static readonly string[] OwnColumns = ["stratum", "n", "take_all"];

    public OutputTable Strata =>
        new([
            OutputColumn.Text("stratum", strata.Count, h => strata.Labels[h]),
            .. (options.By ?? []).Except(OwnColumns, StringComparer.OrdinalIgnoreCase).Select(Labels),
            .. (options.Boundaries?.Columns ?? []).Distinct().SelectMany(Bounds),
            OutputColumn.Numbers("N", strata.Count, h => strata.Units[h].Length),
            OutputColumn.Numbers("n", strata.Count, h => sizes[h]),
            OutputColumn.Text("take_all", strata.Count, h => IsTakenWhole(h) ? "true" : "false"),
            .. goal.Targets.Select(target => target.Variable).Distinct().SelectMany(Errors),
        ]);

    public OutputTable Precision
    {
        get
        {
            var rows = Expected();
            return new([
                OutputColumn.Text("variable", rows.Count, row => rows[row].Total.Target.Variable),
                OutputColumn.Text("by", rows.Count, row => string.Join('/', rows[row].Total.Target.By)),
                OutputColumn.Text("domain", rows.Count, row => rows[row].Total.Domain ?? ""),
                OutputColumn.Numbers("total", rows.Count, row => rows[row].Total.Value),
                OutputColumn.Numbers("se", rows.Count, row => rows[row].Total.Unit * Math.Sqrt(rows[row].Variance)),
                OutputColumn.Numbers("cv", rows.Count, row => rows[row].Total.Cv(rows[row].Variance)),
                OutputColumn.Numbers("target_cv", rows.Count, row => rows[row].Total.Target.Cv ?? double.NaN),
            ]);
        }
    }

    public string Findings
    {
        get
        {
            var whole = Enumerable.Range(0, strata.Count).Count(IsTakenWhole);
            var count = strata.Count == 1 ? "is 1 stratum" : $"are {Rounding.Count(strata.Count)} strata";
            var opening = $"There {count}{(whole > 0 ? $", with {whole} taken whole" : "")}: see strata.csv.";
            var expected = Expected()
                .Where(row => row.Total.Value != 0)
                .GroupBy(row => row.Total.Target)
                .Select(Worded)
                .ToList();
            var response = goal.ResponseRate < 1 ? $" and {Rounding.Percent(goal.ResponseRate)} response" : "";
            return expected.Count == 0
                ? opening
                : $"{opening} With simple random sampling in each{response}, expect a coefficient of variation of "
                    + $"{string.Join(", ", expected)}. A variable that only resembles such a column will be less precise.";
        }
    }

    private static string Worded(IGrouping<PrecisionTarget, (TargetTotal Total, double Variance)> rows)
    {
        var worst = $"{Rounding.Significant(100 * rows.Max(row => row.Total.Cv(row.Variance)), 3)}%";
        return rows.Key.By.Count == 0
            ? $"{worst} for {rows.Key.Variable}"
            : $"at most {worst} for {rows.Key.Variable} in each {string.Join('/', rows.Key.By)}";
    }

    private bool IsTakenWhole(int h) => sizes[h] >= strata.Units[h].Length;

    private double Factor(int h) =>
        sizes[h] == 0
            ? double.NaN
            : Math.Max(0, StratumSummary.Factor(strata.Units[h].Length, sizes[h], goal.ResponseRate));

    private List<(TargetTotal Total, double Variance)> Expected()
    {
        var totals = new TargetTotals(frame, goal.Targets);
        var variances = new double[totals.All.Count];
        for (var h = 0; h < strata.Count; h++)
        {
            foreach (var term in totals.Variances(strata.Units[h]))
            {
                variances[term.Total] += term.Variance * Factor(h);
            }
        }

        return [.. totals.All.Zip(variances)];
    }

    private OutputColumn Labels(string column) =>
        OutputColumn.Text(column, strata.Count, h => frame.Text(column)[strata.Units[h][0]].ToString());

    private OutputColumn[] Bounds(string column)
    {
        var values = frame.Numbers(column);
        return
        [
            OutputColumn.Numbers($"{column}_min", strata.Count, h => strata.Units[h].Min(unit => values[unit])),
            OutputColumn.Numbers($"{column}_max", strata.Count, h => strata.Units[h].Max(unit => values[unit])),
        ];
    }

    private OutputColumn[] Errors(string column)
    {
        var values = frame.Numbers(column);
        double Error(int h) => Math.Sqrt(Factor(h)) * StratumStatistics.Deviation(values, strata.Units[h]);
        double Cv(int h) =>
            Math.Abs(strata.Units[h].Sum(unit => values[unit])) is > 0 and var total ? Error(h) / total : double.NaN;
        return
        [
            OutputColumn.Numbers($"{column}_se", strata.Count, Error),
            OutputColumn.Numbers($"{column}_cv", strata.Count, Cv),
        ];
    }
}
