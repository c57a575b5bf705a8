namespace Sampling.Unequal;

/// <summary>
/// Sampford's design: fixed size, exact inclusion and joint probabilities, and nearly the greatest entropy.
/// </summary>
[Component("sampford", Citation = "Sampford (1967)", Title = "Sampford's method")]
public sealed class Sampford(Sampford.Options options) : IDesign
{
    /// <param name="Probabilities">The rule for the inclusion probabilities.</param>
    public sealed record Options([DefaultComponent("equal")] IProbabilityRule Probabilities);

    public ISampler Prepare(DesignContext context) =>
        new SampfordSampler(Targets.ForFixedSize(options.Probabilities, context));
}
