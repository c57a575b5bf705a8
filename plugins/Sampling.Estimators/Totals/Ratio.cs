namespace Sampling.Estimators;

/// <summary>Scales the design weights so that they reproduce the known total of one auxiliary variable.</summary>
[Component("ratio", Citation = "Särndal, Swensson and Wretman (1992)", Title = "the ratio estimator")]
public sealed class Ratio(Ratio.Options options) : IEstimator
{
    /// <param name="On">
    /// The auxiliary column. By default the inclusion probabilities, which corrects for a random sample size (Grafström
    /// 2012, eq. 2).
    /// </param>
    public sealed record Options([Column] string? On = null);

    public IPreparedEstimator Prepare(EstimationContext context)
    {
        var counts = context.RequireExpectedCounts();
        var auxiliary = options.On is null ? counts : context.Frame.Numbers(options.On);
        return auxiliary.Sum() != 0
            ? new WeightedRatio(new(counts, context), auxiliary)
            : throw new NotApplicableException(
                $"column '{options.On}' sums to zero, so it cannot carry a ratio. Use 'greg'."
            );
    }
}
