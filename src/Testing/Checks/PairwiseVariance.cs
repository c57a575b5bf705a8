namespace Sampling.Testing;

/// <summary>
/// The variance estimator of Sen, Yates and Grundy. It is unbiased, so a wrong standard error from it is the fault of
/// the estimator's contributions.
/// </summary>
internal sealed class PairwiseVariance(IJointProbabilities joint) : IPreparedVariance
{
    public static PairwiseVariance? For(ISampler sampler) =>
        sampler.Traits is { FixedSize: > 1, WithReplacement: false }
        && sampler.As<IJointProbabilities>() is { AllPairsPossible: true } joint
            ? new(joint)
            : null;

    public VarianceEstimate Estimate(Sample sample, PointEstimate estimate)
    {
        var units = sample.Units;
        var own = ImmutableArray.CreateRange(units, unit => joint.JointProbability(unit, unit));
        var variance = 0.0;
        for (var row = 1; row < units.Length; row++)
        {
            for (var earlier = 0; earlier < row; earlier++)
            {
                var difference = estimate.Contributions[row] - estimate.Contributions[earlier];
                var together = joint.JointProbability(units[row], units[earlier]);
                variance += ((own[row] * own[earlier] / together) - 1) * difference * difference;
            }
        }

        return new(variance, units.Length - 1);
    }
}
