namespace Sampling.Spatial;

/// <summary>The options of a spread design that has none of its own.</summary>
/// <param name="Probabilities">The rule that gives the inclusion probabilities.</param>
/// <param name="Distance">How far apart units are. By default, by the coordinates of the frame.</param>
/// <param name="Legacy">Sites that must be in the sample, with the rest spread around them.</param>
public sealed record SpreadOptions(
    [DefaultComponent("equal")] IProbabilityRule Probabilities,
    IDistance? Distance = null,
    LegacySites? Legacy = null
)
{
    internal Layout Layout(DesignContext context) => Spatial.Layout.Of(context, Probabilities, Distance, Legacy);
}
