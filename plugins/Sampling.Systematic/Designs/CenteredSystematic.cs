namespace Sampling.Systematic;

/// <summary>Takes the middle unit of each of n equal blocks, so that most units can never be drawn.</summary>
[Component(
    "centered-systematic",
    Aliases = ["cess", "centred-systematic"],
    Citation = "Madow (1953)",
    Title = "centred systematic sampling"
)]
public sealed class CenteredSystematic : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        var sampler = new CenteredSampler(context.Frame.Count, Sizes.RequireDivisor(context, FractionalInterval.Id));
        if (sampler.Count <= 2 * sampler.Size)
        {
            return sampler.WarnIfNoUnbiasedVariance(context);
        }

        context.Diagnostics.Warn(
            "centered systematic sampling takes only the middle of each block, so the other units can never be drawn. "
                + "No estimator is design-unbiased, and the inverse probabilities are not usable as weights."
        );
        return sampler;
    }
}
