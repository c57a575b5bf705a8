namespace Sampling.Engine.Analysis.Estimation;

/// <summary>A variance formula for one sample, as a sum of squares.</summary>
internal sealed record SampleSquares(RowSums Sums, double DegreesOfFreedom);

/// <summary>What all the estimates from one drawn sample share under one plan, whoever responded. Not thread-safe.</summary>
internal sealed class SampleLayout(EstimationPlan plan, Sample sample)
{
    private bool _hasSoughtSquares;

    /// <summary>The most threads that the estimates may use.</summary>
    public int Threads { get; init; } = 1;

    public FirstStage FirstStage => field ??= FirstStage.Of(plan.Context.Sampler, sample);

    /// <exception cref="NotApplicableException">The sample has none.</exception>
    public ReplicateFactors Replicates => field ??= ((IReplicates)plan.Variance).Of(sample);

    /// <summary>The variance formula, if it has that form.</summary>
    public SampleSquares? Squares
    {
        get
        {
            if (!_hasSoughtSquares)
            {
                _hasSoughtSquares = true;
                field = FindSquares();
            }

            return field;
        }
    }

    private SampleSquares? FindSquares()
    {
        var sums = new RowSums(sample.Count);
        if (plan.Variance is not IQuadraticVariance quadratic || !quadratic.TryAddSquares(sample, sums))
        {
            return null;
        }

        // The degrees of freedom do not depend on the values.
        var nothing = new PointEstimate(0, new double[sample.Count].Freeze());
        return new(sums, plan.Variance.Estimate(sample, nothing).DegreesOfFreedom);
    }
}
