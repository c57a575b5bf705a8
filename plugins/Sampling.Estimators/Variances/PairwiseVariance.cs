namespace Sampling.Estimators;

/// <summary>A variance formula that sums over the pairs of a sample with their joint inclusion probabilities.</summary>
internal abstract class PairwiseVariance : OneStageVariance
{
    private const int MostRows = 20_000;
    private readonly IJointProbabilities _joint;
    private readonly Frame _frame;

    protected PairwiseVariance(EstimationContext context, string id)
        : base(context.RequireInclusionProbabilities())
    {
        _frame = context.Frame;
        _joint = context.Sampler.As<IJointProbabilities>()
            ?? throw new NotApplicableException(
                $"the variance estimator '{id}' needs joint inclusion probabilities, and this design gives "
                    + $"none. Use '{context.Sampler.DefaultVariance()}'."
            );
        if (ExpectedRows > MostRows && context.Sampler.As<IIndependentInclusions>() is null)
        {
            throw new NotApplicableException(
                $"the variance estimator '{id}' visits every pair, and its limit is {MostRows} sampled units. "
                    + "Use 'high-entropy'."
            );
        }

        // A single draw has no pairs, and is refused for that when its variance is asked for.
        if (!_joint.AllPairsPossible && ExpectedRows > 1.5)
        {
            context.Diagnostics.Warn(
                $"some pairs of units are never drawn together, so the variance estimator '{id}' is "
                    + "biased under this design."
            );
        }
    }

    public override bool IsDesignUnbiased => _joint.AllPairsPossible;

    /// <summary>(π₁₂ − π₁π₂) / π₁₂ for two rows.</summary>
    protected double Dependence(RandomRows rows, int first, int second)
    {
        var together = _joint.JointProbability(rows.Units[first], rows.Units[second]);
        return together > 0
            ? 1 - (rows.Probabilities[first] * rows.Probabilities[second] / together)
            : throw new InputException(
                $"units '{_frame.Id(rows.Units[first])}' and '{_frame.Id(rows.Units[second])}' are both in the "
                    + "sample, but this design never draws them together. "
                    + "Check that the sample was drawn under this design."
            );
    }
}
