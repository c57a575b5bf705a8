namespace Sampling.Spatial;

/// <summary>What every spread design starts from: where the units are, and their probabilities.</summary>
internal sealed record Layout(Space Space, Prescription Prescription)
{
    public static Layout Of(DesignContext context, IProbabilityRule rule, IDistance? distance, LegacySites? legacy)
    {
        var probabilities = rule.Compute(context);
        if (distance is null && context.Frame.Coordinates is null)
        {
            context.Diagnostics.Warn(
                "the frame has no coordinates, so the sample is spread along the list. "
                    + "Give `coordinates` under `frame` to spread it in space."
            );
        }

        legacy ??= context.Legacy is var (column, avoidance) ? new(column, avoidance) : null;
        var space = distance?.Prepare(context.Frame) ?? context.Frame.Space;
        return new(space, new(legacy?.Include(context, space, probabilities) ?? probabilities));
    }
}
