namespace Sampling.Engine.Core.Frames;

/// <summary>Warns when plain coordinates seem to be degrees, in which straight-line distances are distorted.</summary>
internal static class CoordinateCheck
{
    public static void Run(Frame frame, IDiagnostics diagnostics)
    {
        if (frame.Coordinates is not { Geographic: false, Columns: [var first, var second] })
        {
            return;
        }

        var (east, north) = IsLatitude(first) || IsLongitude(second) ? (second, first) : (first, second);
        ImmutableArray<double> x = frame.NumbersOrMissing(east),
            y = frame.NumbersOrMissing(north);
        if (!x.All(value => Math.Abs(value) <= 360) || !y.All(value => Math.Abs(value) <= 90))
        {
            return;
        }

        // Without telling names: fractions in a patch that lies well away from the origin, where a local grid would
        // start.
        if (IsLongitude(east) || IsLatitude(north) || (IsPatch(x) && IsPatch(y)))
        {
            diagnostics.Warn(
                $"the coordinates '{first}' and '{second}' look like degrees, but distances are taken as on a flat map. "
                    + $"If they are degrees, write `coordinates: {{longitude: {east}, latitude: {north}}}`."
            );
        }
    }

    private static bool IsLongitude(string name) =>
        name.StartsWith("lon", StringComparison.OrdinalIgnoreCase)
        || name.Equals("lng", StringComparison.OrdinalIgnoreCase);

    private static bool IsLatitude(string name) => name.StartsWith("lat", StringComparison.OrdinalIgnoreCase);

    private static bool IsPatch(ImmutableArray<double> values) =>
        values.Any(value => !double.IsInteger(2 * value))
        && values.Min(Math.Abs) > Math.Max(1, (values.Max() - values.Min()) / 4);
}
