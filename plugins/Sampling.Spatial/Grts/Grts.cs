namespace Sampling.Spatial;

/// <summary>
/// Generalized random-tessellation stratified sampling: a systematic sample along a random path through nested
/// quadrants, with ordered replacement sites.
/// </summary>
[Component(
    "grts",
    Citation = "Stevens and Olsen (2004)",
    Title = "generalised random-tessellation stratified sampling"
)]
public sealed class Grts(Grts.Options options) : IDesign
{
    /// <param name="Probabilities">The rule that gives the inclusion probabilities.</param>
    /// <param name="Reserve">The number of replacement sites to list in reserve.csv, in their order of use.</param>
    /// <param name="Distance">How far apart units are. By default, by the coordinates of the frame.</param>
    /// <param name="Legacy">Sites that must be in the sample, with the rest spread around them.</param>
    public sealed record Options(
        [DefaultComponent("equal")] IProbabilityRule Probabilities,
        [Range(0, int.MaxValue)] int Reserve = 0,
        IDistance? Distance = null,
        LegacySites? Legacy = null
    );

    public ISampler Prepare(DesignContext context)
    {
        var (space, prescription) = Layout.Of(context, options.Probabilities, options.Distance, options.Legacy);
        if (space is not EuclideanSpace { Axes.Length: <= QuadrantPath.MostDimensions } points)
        {
            throw new NotApplicableException(
                "`grts` divides space into quadrants, so it needs coordinates in at most "
                    + $"{QuadrantPath.MostDimensions} dimensions. Use `scps` or `lpm2`, which take any distance."
            );
        }

        var spare =
            prescription.Open.Length
            + prescription.Certain.Length
            - (prescription.Probabilities.WholeTotal ?? (int)Math.Ceiling(prescription.Probabilities.Total));
        if (options.Reserve > spare)
        {
            context.Diagnostics.Warn(
                $"{options.Reserve} replacement sites were asked for, but the sample leaves only {spare} units "
                    + "that can be drawn. All of them are listed."
            );
        }

        return new GrtsSampler(points, prescription, options.Reserve);
    }
}
