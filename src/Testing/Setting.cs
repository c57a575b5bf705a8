using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Frames;

namespace Sampling.Testing;

/// <summary>A frame, a size and a model to try a component on.</summary>
/// <param name="Name">What it is, for messages.</param>
/// <param name="Frame">The units.</param>
/// <param name="Size">The sample size.</param>
/// <param name="Model">The superpopulation.</param>
/// <param name="IsEdge">
/// Whether it is so extreme that a component need only refuse it clearly, or work without a fault.
/// </param>
internal sealed record Setting(string Name, Frame Frame, int? Size, Superpopulation Model, bool IsEdge = false)
{
    public DesignContext Context => new(Frame, Size) { Model = Model };

    /// <summary>The case's own frame, or else the standard ones; then the edges.</summary>
    /// <param name="check">The case.</param>
    /// <param name="small">Whether every sample of the standard frames must be few enough to list.</param>
    public static IEnumerable<Setting> For(CheckCase check, bool small = false)
    {
        if (check.Frame is { } own)
        {
            var table = own.Path is null ? null : new TableSection(own.Path, own.Format).Open(IDiagnostics.None);
            yield return Of(check, "the case's frame", StudyFrame.Load(own, table, []).Frame, check.N);
            yield break;
        }

        Setting Edge(string name, Frame frame, int size) => Of(check, name, frame, size) with { IsEdge = true };

        yield return Of(check, "a frame in space", Standard(small ? 12 : 24), check.N ?? (small ? 4 : 6));
        yield return Of(check, "a plain list", Standard(small ? 11 : 23, placed: false), check.N ?? 5);
        yield return Edge("one unit", Standard(1), 1);
        yield return Edge("two units", Standard(2), 1);
        yield return Edge("a sample of one", Standard(12), 1);
        yield return Edge("a census", Standard(12), 12);
        yield return Edge("all but one", Standard(12), 11);
        yield return Edge("all units on one spot", Standard(12, spread: 0), 4);
    }

    /// <summary>A frame of realistic size; then others for a component whose options or limits do not allow it.</summary>
    public static IEnumerable<Setting> Large(CheckCase check)
    {
        (int Units, int Size)[] sizes = [(1200, check.N ?? 60), (1200, check.N ?? 6), (144, check.N ?? 6)];
        return sizes.Distinct().Select(size => Of(check, "a large frame", Standard(size.Units), size.Size));
    }

    /// <summary>
    /// Frames on which a sound standard error is about right, the fittest first: the sample is large, the sampling
    /// fraction is small, and no unit is a giant.
    /// </summary>
    public static IEnumerable<Setting> Regular(CheckCase check)
    {
        if (check.Frame is not null)
        {
            return For(check);
        }

        (int Units, int Size)[] sizes = check.N is { } n ? [(10 * n, n), (12, n)] : [(480, 48), (80, 8), (12, 4)];
        return sizes.Select(size => Of(check, "a regular frame", Standard(size.Units, hasGiant: false), size.Size));
    }

    public static Setting Of(CheckCase check, string name, Frame frame, int? size) =>
        new(
            Invariant($"{name}, N = {frame.Count}{(size is null ? "" : $", n = {size}")}"),
            frame,
            size,
            check.Model?.Build(frame) ?? Neighbourly(frame)
        );

    /// <summary>
    /// A skewed frame with the columns x, y, size, value, pi, u, stratum and cluster. Its largest unit is certain under
    /// pps.
    /// </summary>
    public static Frame Standard(
        int count,
        bool placed = true,
        double spread = 10,
        bool hasGiant = true,
        Func<int, (double X, double Y)>? place = null
    )
    {
        var random = new RandomSource(count, "check frame");
        double[] Column(Func<int, double> cell) => [.. Enumerable.Range(0, count).Select(cell)];
        var size = Column(unit => hasGiant && unit == count / 3 ? 3.0 * count : 1 + (4 * random.NextDouble()));
        return new FrameBuilder(count)
            .Add("x", Column(unit => place?.Invoke(unit).X ?? (spread * random.NextDouble())))
            .Add("y", Column(unit => place?.Invoke(unit).Y ?? (spread * random.NextDouble())))
            .Add("size", size)
            .Add("value", Column(unit => 10 + unit + (2 * size[unit]) + (5 * random.NextDouble())))
            .Add("pi", Column(unit => unit % 2 == 0 ? 0.125 : 0.375))
            .Add("u", Column(_ => random.NextDouble()))
            .Add("stratum", Enumerable.Range(0, count).Select(unit => 12 * unit < 5 * count ? "a" : "b"))
            .Add("cluster", Enumerable.Range(0, count).Select(unit => Invariant($"c{unit / 4}")))
            .Build(coordinates: placed ? new(["x", "y"]) : null);
    }

    private static Superpopulation Neighbourly(Frame frame)
    {
        ImmutableArray<double> ones = [.. Enumerable.Repeat(1.0, frame.Count)];
        return new(frame, [new("intercept", ones, 10)], ones, new Halving(frame));
    }

    // The correlation halves with each step along the list.
    private sealed class Halving(Frame units) : ICorrelationModel, ICorrelation, IMarkovCorrelation
    {
        public double Nugget => 0;

        public ICorrelation Prepare(Frame frame) => new Halving(frame);

        public double Between(int first, int second) =>
            Math.ScaleB(1, -Math.Abs(units.Position(first) - units.Position(second)));
    }
}
