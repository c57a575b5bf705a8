using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>One estimate that is asked for.</summary>
internal sealed record Cell(Configured<IStatistic> Statistic, Variable Variable, Domain Domain);

/// <summary>A cell with its estimate.</summary>
internal sealed record Estimated(Cell Cell, EstimateRow Row);

/// <summary>The respondents to some questions, weighted once for each plan that a statistic calls for.</summary>
/// <param name="plan">The estimator and the variance estimator.</param>
/// <param name="sample">The drawn sample.</param>
/// <param name="responded">Whether each row has a value, or needs none.</param>
/// <param name="adjustments">The steps from design weights to final weights.</param>
/// <param name="layoutOf">What is known of the drawn sample under a plan, which other respondents share.</param>
internal sealed class Respondents(
    EstimationPlan plan,
    Sample sample,
    ImmutableArray<bool> responded,
    IReadOnlyList<IPreparedAdjustment> adjustments,
    Func<EstimationPlan, SampleLayout> layoutOf
)
{
    private readonly Dictionary<EstimationPlan, WeightedSample> _weighted = [];

    /// <summary>The respondents under the plan for totals.</summary>
    public WeightedSample Weighted => Under(plan);

    /// <summary>The rows that have no value, and whose weight no adjustment has passed on.</summary>
    public List<int> Unadjusted() =>
        responded.Contains(false)
            ? [.. Enumerable.Range(0, sample.Count).Where(row => !responded[row] && Weighted.UsedRowOf(row) >= 0)]
            : [];

    /// <summary>The estimates, in the order of the cells.</summary>
    public EstimateRow[] Estimate(Inference inference, IReadOnlyList<Cell> cells)
    {
        var rows = new EstimateRow[cells.Count];
        var placed = cells.Select((cell, place) => new PlacedCell(cell, place));
        foreach (var alike in placed.GroupBy(one => For(one.Cell)))
        {
            // A domain's scattered rows are looked up once for all its estimates.
            var byDomain = alike
                .GroupBy(one => (object)one.Cell.Domain, ReferenceEqualityComparer.Instance)
                .SelectMany(domain => domain)
                .ToList();
            var finished = 0;
            foreach (var result in inference.Finish(alike.Key, byDomain.Select(one => Start(one.Cell))))
            {
                var (cell, place) = byDomain[finished++];
                rows[place] = new(cell.Variable, cell.Domain.Label, cell.Statistic, alike.Key.Plan, result)
                {
                    Breakdown = cell.Domain.Breakdown,
                };
            }
        }

        return rows;
    }

    /// <summary>The differences between pairs of domains, whose own estimates are given.</summary>
    public List<EstimateRow> Subtract(Inference inference, IReadOnlyList<(Estimated First, Estimated Second)> pairs)
    {
        var started = pairs.Select(pair =>
            Inference.StartDifference(
                Start(pair.First.Cell) with
                {
                    Result = pair.First.Row.Result,
                },
                Start(pair.Second.Cell) with
                {
                    Result = pair.Second.Row.Result,
                }
            )
        );

        // Domains are estimated under the plan for totals, whatever the statistic.
        return
        [
            .. pairs.Zip(inference.Finish(Weighted, started), (pair, result) =>
                pair.First.Row with
                {
                    Domain = $"{pair.First.Row.Domain} - {pair.Second.Row.Domain}",
                    Result = result,
                }
            ),
        ];
    }

    /// <summary>The estimate alone, or NaN if there is none.</summary>
    public double Value(Cell cell)
    {
        try
        {
            return Inference.Value(cell.Statistic.Value, For(cell), cell.Variable, cell.Domain);
        }
        catch (NotApplicableException)
        {
            return double.NaN;
        }
    }

    private Started Start(Cell cell) =>
        cell.Statistic.Use(statistic => Inference.Start(statistic, For(cell), cell.Variable, cell.Domain));

    private WeightedSample For(Cell cell) =>
        Under(plan.For(cell.Statistic.Value, cell.Variable.IsIndicator, cell.Domain.IsWhole));

    private WeightedSample Under(EstimationPlan chosen)
    {
        if (!_weighted.TryGetValue(chosen, out var weighted))
        {
            _weighted[chosen] = weighted = Weigh(chosen);
            weighted.Layout = layoutOf(chosen);
        }

        return weighted;
    }

    private WeightedSample Weigh(EstimationPlan chosen)
    {
        // A sample that states its own weights may give some rows none.
        if (adjustments.Count > 0 || chosen.Context.Sampler is StatedDesign)
        {
            return WeightedSample.Adjusted(chosen, sample, adjustments);
        }

        return chosen.IsPredictive ? WeightedSample.Predicted(chosen, sample, responded) : new(chosen, sample);
    }

    private sealed record PlacedCell(Cell Cell, int Place);
}
