namespace Sampling.Engine.Core.Frames;

/// <summary>Takes places from the reference system of one file to that of another.</summary>
internal static class Reprojection
{
    /// <summary>From a frame's coordinates to those of a layer.</summary>
    public static Func<Position, Position> Between(
        Coordinates from,
        ILayer to,
        string source,
        string target,
        IDiagnostics diagnostics
    ) => Between(from, new Coordinates([], to.IsGeographic) { System = to.System }, source, target, diagnostics);

    /// <param name="from">The coordinates that are given.</param>
    /// <param name="to">Those that are wanted.</param>
    /// <param name="source">What has the first, for messages.</param>
    /// <param name="target">What has the second.</param>
    /// <param name="diagnostics">Where warnings go.</param>
    /// <exception cref="InputException">The way is not known.</exception>
    public static Func<Position, Position> Between(
        Coordinates from,
        Coordinates to,
        string source,
        string target,
        IDiagnostics diagnostics
    )
    {
        if (from.System is { } first && to.System is { } second && first.IsSameAs(second))
        {
            return place => place;
        }

        if (IsPlain(from) || IsPlain(to))
        {
            var (plain, other) = IsPlain(from) ? (source, target) : (target, source);
            if (from.Geographic != to.Geographic)
            {
                throw new InputException(
                    $"{other} is in degrees, and {plain} has no reference system. Give it one with `crs`."
                );
            }

            if (!IsPlain(from) || !IsPlain(to))
            {
                diagnostics.Warn(
                    $"{plain} has no reference system, so its coordinates are taken to be in that of {other}."
                );
            }

            return place => place;
        }

        if (new[] { from.System, to.System }.FirstOrDefault(system => system?.Obstacle is not null) is { } blocked)
        {
            throw new InputException(
                $"{source} and {target} are in different reference systems, and {blocked.Name} cannot be transformed: "
                    + $"{blocked.Obstacle}. Bring them into one system with a GIS."
            );
        }

        // Degrees without a system are those of WGS 84.
        return place =>
            (from.System?.ToWgs84(place) ?? place) is var degrees ? to.System?.FromWgs84(degrees) ?? degrees : default;
    }

    private static bool IsPlain(Coordinates coordinates) => coordinates is { System: null, Geographic: false };
}
