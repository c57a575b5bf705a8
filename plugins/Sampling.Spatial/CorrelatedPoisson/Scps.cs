namespace Sampling.Spatial;

/// <summary>
/// Spatially correlated Poisson sampling: decides units one by one and moves their neighbours' probabilities the other
/// way, for a well-spread sample.
/// </summary>
[Component(
    "scps",
    Aliases = ["spatially-correlated-poisson"],
    Citation = "Grafström (2012)",
    Title = "spatially correlated Poisson sampling"
)]
public sealed class Scps(Scps.Options options) : IDesign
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
    /// <param name="Distance">How far apart units are. By default, by the coordinates of the frame.</param>
    /// <param name="Legacy">Sites that must be in the sample, with the rest spread around them.</param>
    public sealed record Options(
        [DefaultComponent("equal")] IProbabilityRule Probabilities,
        [DefaultComponent("maximal")] IWeightRule Weights,
        VisitingOrder Order = VisitingOrder.Frame,
        [Column] string? RandomNumbers = null,
        IDistance? Distance = null,
        LegacySites? Legacy = null
    );

    public ISampler Prepare(DesignContext context)
    {
        Rehearsal.Start(context, (layout, frame) =>
            CorrelatedPoissonSampler.Prepare(frame, layout, new MaximalWeights(), VisitingOrder.Frame, null)
        );
        return CorrelatedPoissonSampler.Prepare(
            context,
            Layout.Of(context, options.Probabilities, options.Distance, options.Legacy),
            options.Weights,
            options.Order,
            options.RandomNumbers
        );
    }
}
