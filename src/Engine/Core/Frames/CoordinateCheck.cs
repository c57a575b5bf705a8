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
        if (!AreWithin(x, 360) || !AreWithin(y, 90))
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

    private static bool AreWithin(ImmutableArray<double> values, double limit)
    {
        foreach (var value in values)
        {
            if (!(Math.Abs(value) <= limit))
            {
                return false;
            }
        }

        return true;
    }

    private static bool IsPatch(ImmutableArray<double> values) =>
        values.All(value => Math.Abs(value) > 1)
        && values.Any(value => !double.IsInteger(2 * value))
        && values.Min(Math.Abs) > (values.Max() - values.Min()) / 4;
}
