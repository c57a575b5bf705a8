using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Draw;

/// <summary>The report's figures of a sample.</summary>
internal static class SampleFigures
{
    public static IEnumerable<FigureBlock> Of(StudyRun run, DrawnSample drawn)
    {
        var (frame, units) = (run.Frame, drawn.Sample.Units);
        var probabilities = drawn.Design.Sampler.As<IInclusionProbabilities>()?.InclusionProbabilities;
        Series[] Both(Func<int, Mark> mark) =>
            [
                Series.Thinned("Frame", SeriesStyle.Backdrop, frame.Count, mark),
                Series.Thinned("Sample", SeriesStyle.Points, units.Length, row => mark(units[row])),
            ];

        if (frame.Coordinates is { Columns: [var first, var second, ..] } coordinates)
        {
            ImmutableArray<double> x = frame.NumbersOrMissing(first),
                y = frame.NumbersOrMissing(second);
            yield return coordinates.Geographic
                ? Globe(first, second, x, y, Both)
                : new("The frame and the sample", first, second, Both(unit => new(x[unit], y[unit])))
                {
                    EqualScale = true,
                };
        }
        else
        {
            yield return new(
                "The sample along the list",
                "Position in the frame",
                "",
                [
                    new("", SeriesStyle.Guide, [new(1, 0), new(frame.Count, 0)]),
                    Series.Thinned("Sample", SeriesStyle.Points, units.Length, row => new(units[row] + 1, 0)),
                ]
            )
            {
                Rows = [""],
            };
        }

        // The size is the first numeric column that the design names.
        if (
            probabilities is { } chances
            && chances.AsSpan().ContainsAnyExcept(chances[0])
            && run.Study.Columns(DrawTask.TaskName).FirstOrDefault(use => !use.AsText) is { Name: var size }
        )
        {
            var sizes = frame.NumbersOrMissing(size);
            yield return new(
                $"Inclusion probability against {size}",
                size,
                "Inclusion probability",
                Both(unit => new(sizes[unit], chances[unit]))
            );
        }
    }

    // Longitudes are shown within half a turn of the first unit's, so that a frame across the date line stays in one
    // piece.
    private static FigureBlock Globe(
        string east,
        string north,
        ImmutableArray<double> x,
        ImmutableArray<double> y,
        Func<Func<int, Mark>, Series[]> both
    )
    {
        var wrapped = x.Select(value => x[0] + Math.IEEERemainder(value - x[0], 360)).ToArray();
        var shown = wrapped.Max() - wrapped.Min() < x.Max() - x.Min() - 1 ? wrapped.Freeze() : x;
        return new(
            "The frame and the sample",
            $"{east} (degrees east)",
            $"{north} (degrees north)",
            both(unit => new(shown[unit], y[unit]))
        )
        {
            EqualScale = true,
            XUnitLength = Math.Max(0.1, Math.Cos((y.Min() + y.Max()) / 2 * Math.PI / 180)),
        };
    }
}
