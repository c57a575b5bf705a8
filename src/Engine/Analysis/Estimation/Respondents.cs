using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>The respondents to one question, weighted once for each plan that a statistic calls for.</summary>
/// <param name="plan">The estimator and the variance estimator.</param>
/// <param name="sample">The drawn sample.</param>
/// <param name="responded">Whether each row has a value.</param>
/// <param name="adjustments">The steps from design weights to final weights.</param>
internal sealed class Respondents(
    EstimationPlan plan,
    Sample sample,
    ImmutableArray<bool> responded,
    IReadOnlyList<IPreparedAdjustment> adjustments
)
{
    private readonly Dictionary<EstimationPlan, WeightedSample> _weighted = [];

    /// <summary>The respondents under the plan for totals.</summary>
    public WeightedSample Weighted => Under(plan);

    /// <summary>The rows that have no value, and whose weight no adjustment has passed on.</summary>
    public List<int> Unadjusted() =>
        [.. Enumerable.Range(0, sample.Count).Where(row => !responded[row] && Weighted.UsedRowOf(row) >= 0)];

    public EstimateRow Estimate(Inference inference, Configured<IStatistic> statistic, Variable variable, Domain domain)
    {
        var weighted = Under(plan.For(statistic.Value, variable.IsIndicator, domain.IsWhole));
        var result = statistic.Use(component => inference.Estimate(component, weighted, variable, domain));
        return new(variable, domain.Label, statistic, weighted.Plan, result);
    }

    private WeightedSample Under(EstimationPlan chosen)
    {
        if (!_weighted.TryGetValue(chosen, out var weighted))
        {
            _weighted[chosen] = weighted = Weigh(chosen);
        }

        return weighted;
    }

    private WeightedSample Weigh(EstimationPlan chosen)
    {
        if (adjustments.Count > 0)
        {
            return WeightedSample.Adjusted(chosen, sample, adjustments);
        }

        return chosen.IsPredictive ? WeightedSample.Predicted(chosen, sample, responded) : new(chosen, sample);
    }
}
