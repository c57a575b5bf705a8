namespace Sampling.Basic;

/// <summary>Straight-line distance in any number of dimensions.</summary>
[Component(
    "euclidean",
    Variants = [
        "columns: $proxies, standardise: true",
        "columns: $columns, standardise: true",
        "columns: [$coordinates, $columns], standardise: true",
    ],
    Title = "straight-line distance"
)]
public sealed class EuclideanDistance(EuclideanDistance.Options options) : IDistance
{
    /// <param name="Columns">The columns to measure in. By default the frame's coordinates.</param>
    /// <param name="Standardise">
    /// Whether to divide each column by its standard deviation, so that their units do not matter.
    /// </param>
    /// <param name="Standardize">The same as <paramref name="Standardise"/>.</param>
    public sealed record Options(
        [Column] IReadOnlyList<string>? Columns = null,
        bool Standardise = false,
        bool Standardize = false
    );

    public Space Prepare(Frame frame)
    {
        var columns = options.Columns ?? frame.Coordinates?.Columns;
        if (columns is not { Count: > 0 })
        {
            throw new NotApplicableException("the distance needs `columns`, or a frame with `coordinates`.");
        }

        var axes = columns.Select(frame.Numbers);
        if (options.Standardise || options.Standardize)
        {
            axes = axes.Select(axis => Standardised(axis));
        }

        return new EuclideanSpace([.. axes]);
    }

    // Centred first, so that a large offset costs no digits. A constant column adds nothing to any distance.
    private static ImmutableArray<double> Standardised(ImmutableArray<double> axis)
    {
        var mean = axis[0] + (axis.Sum(value => value - axis[0]) / axis.Length);
        var deviation = Math.Sqrt(axis.Sum(value => (value - mean) * (value - mean)) / Math.Max(1, axis.Length - 1));
        return ImmutableArray.CreateRange(axis, value => deviation > 0 ? (value - mean) / deviation : 0);
    }
}

/// <summary>Distance in metres over a spherical Earth, right across the date line and the poles.</summary>
[Component("great-circle", Title = "great-circle distance")]
public sealed class GreatCircleDistance(GreatCircleDistance.Options options) : IDistance
{
    /// <param name="Longitude">The column of degrees east. By default the frame's first coordinate.</param>
    /// <param name="Latitude">The column of degrees north. By default the frame's second coordinate.</param>
    public sealed record Options([Column] string? Longitude = null, [Column] string? Latitude = null);

    public Space Prepare(Frame frame)
    {
        var own = frame.Coordinates?.Columns is [_, _] pair ? pair : null;
        return (options.Longitude ?? own?[0], options.Latitude ?? own?[1]) is ({ } longitude, { } latitude)
            ? EuclideanSpace.OnGlobe(frame, longitude, latitude)
            : throw new NotApplicableException(
                "the distance needs `longitude` and `latitude`, or a frame with two coordinates."
            );
    }
}
