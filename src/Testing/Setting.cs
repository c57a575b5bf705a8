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
        Setting Of(string name, Frame frame, int? size, bool isEdge = false) =>
            new(
                $"{name}, N = {frame.Count}{(size is null ? "" : $", n = {size}")}",
                frame,
                size,
                check.Model?.Build(frame) ?? Neighbourly(frame),
                isEdge
            );

        if (check.Frame is { } own)
        {
            yield return Of(
                "the case's frame",
                StudyFrame
                    .Load(
                        own,
                        own.Path is null ? null : new TableSection(own.Path, own.Format).Open(IDiagnostics.None),
                        []
                    )
                    .Frame,
                check.N
            );
            yield break;
        }

        yield return Of("a frame in space", Standard(small ? 12 : 24), check.N ?? (small ? 4 : 6));
        yield return Of("a plain list", Standard(small ? 11 : 23, placed: false), check.N ?? 5);
        yield return Of("one unit", Standard(1), 1, isEdge: true);
        yield return Of("two units", Standard(2), 1, isEdge: true);
        yield return Of("a sample of one", Standard(12), 1, isEdge: true);
        yield return Of("a census", Standard(12), 12, isEdge: true);
        yield return Of("all but one", Standard(12), 11, isEdge: true);
        yield return Of("all units on one spot", Standard(12, spread: 0), 4, isEdge: true);
    }

    /// <summary>
    /// A skewed frame with the columns x, y, size, value, pi, u, stratum and cluster. Its largest unit is certain under
    /// pps.
    /// </summary>
    public static Frame Standard(int count, bool placed = true, double spread = 10)
    {
        var random = new RandomSource(count, "check frame");
        double[] Column(Func<int, double> cell) => [.. Enumerable.Range(0, count).Select(cell)];
        var size = Column(unit => unit == count / 3 ? 3.0 * count : 1 + (4 * random.NextDouble()));
        return new FrameBuilder(count)
            .Add("x", Column(_ => spread * random.NextDouble()))
            .Add("y", Column(_ => spread * random.NextDouble()))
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
    private sealed class Halving(Frame units) : ICorrelationModel, ICorrelation
    {
        public ICorrelation Prepare(Frame frame) => new Halving(frame);

        public double Between(int first, int second) =>
            Math.ScaleB(1, -Math.Abs(units.Position(first) - units.Position(second)));
    }
}
