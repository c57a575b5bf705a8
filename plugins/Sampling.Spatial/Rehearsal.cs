namespace Sampling.Spatial;

/// <summary>Has another core compile a design's vector code while a large frame's probabilities and index are made.</summary>
/// <remarks>That code cannot be compiled ahead of time, and takes a tenth as long to compile as a million units to draw.</remarks>
internal static class Rehearsal
{
    private const int LeastUnits = 1 << 17;
    private const int Side = 36;
    private static int _started;

    /// <summary>Draws from a small grid in the background, for the first large frame of the process.</summary>
    public static void Start(DesignContext context, Func<Layout, DesignContext, ISampler> prepare)
    {
        if (context.Threads > 1 && context.Frame.Count >= LeastUnits && Interlocked.Exchange(ref _started, 1) == 0)
        {
            Task.Run(() => Draw(prepare));
        }
    }

    private static void Draw(Func<Layout, DesignContext, ISampler> prepare)
    {
        var (x, y, probabilities) = (new double[Side * Side], new double[Side * Side], new double[Side * Side]);
        for (var unit = 0; unit < x.Length; unit++)
        {
            (x[unit], y[unit], probabilities[unit]) = (unit % Side, unit / Side, 1.0 / Side);
        }

        var layout = new Layout(new EuclideanSpace([x.Freeze(), y.Freeze()]), new(new(probabilities.Freeze())));
        prepare(layout, new(new FrameBuilder(x.Length).Build(), Side) { Threads = 1 }).Draw(new(0));
    }
}
