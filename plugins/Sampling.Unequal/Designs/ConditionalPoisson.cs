namespace Sampling.Unequal;

/// <summary>
/// The fixed-size design of greatest entropy: Poisson sampling conditioned on its size, calibrated to exact inclusion
/// probabilities.
/// </summary>
[Component(
    "conditional-poisson",
    Aliases = ["maximum-entropy", "rejective"],
    Citation = "Hájek (1964)",
    Title = "conditional Poisson sampling"
)]
public sealed class ConditionalPoisson(ConditionalPoisson.Options options) : IDesign
{
    /// <param name="Probabilities">The rule for the inclusion probabilities.</param>
    public sealed record Options([DefaultComponent("equal")] IProbabilityRule Probabilities);

    public ISampler Prepare(DesignContext context) =>
        new ConditionalPoissonSampler(Targets.ForFixedSize(options.Probabilities, context), context.Cancellation);
}
