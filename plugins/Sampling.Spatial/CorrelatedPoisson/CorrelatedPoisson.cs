namespace Sampling.Spatial;

/// <summary>
/// Decides units one by one and moves the probabilities of those nearest in the list the other way, for a sample spread
/// along the list.
/// </summary>
[Component("correlated-poisson", Citation = "Bondesson and Thorburn (2008)", Title = "correlated Poisson sampling")]
public sealed class CorrelatedPoisson(CorrelatedPoisson.Options options) : IDesign
{
    /// <param name="Probabilities">The rule that gives the inclusion probabilities.</param>
    /// <param name="Weights">
    /// How the outcome for one unit moves the probabilities of the undecided units near it.
    /// </param>
    /// <param name="Order">The order in which units are decided: frame or random.</param>
    /// <param name="RandomNumbers">
    /// A column of permanent random numbers from 0 to 1. A unit is selected when its number is below its current
    /// probability.
    /// </param>
    public sealed record Options(
        [DefaultComponent("equal")] IProbabilityRule Probabilities,
        [DefaultComponent("maximal")] IWeightRule Weights,
        VisitingOrder Order = VisitingOrder.Frame,
        [Column] string? RandomNumbers = null
    );

    public ISampler Prepare(DesignContext context) =>
        CorrelatedPoissonSampler.Prepare(
            context,
            new(EuclideanSpace.AlongList(context.Frame), new(options.Probabilities.Compute(context))),
            options.Weights,
            options.Order,
            options.RandomNumbers
        );
}
