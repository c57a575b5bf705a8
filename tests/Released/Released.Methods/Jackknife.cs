namespace Released.Methods;

/// <summary>Deletes one unit's contribution at a time.</summary>
[Component("jackknife")]
public sealed class Jackknife : IVarianceEstimator, IPreparedVariance
{
    public IPreparedVariance Prepare(EstimationContext context) => this;

    public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
    {
        var n = sample.Count;
        if (n < 2)
        {
            throw new NotApplicableException("one unit gives no variance.");
        }

        var sum = estimate.Contributions.Sum();
        var replicates = estimate.Contributions.Select(deleted => (sum - deleted) * n / (n - 1));
        return new(replicates.Sum(replicate => Math.Pow(replicate - sum, 2)) * (n - 1) / n, n - 1);
    }
}
