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

        if (frame.Coordinates is { Columns.Count: >= 2 })
        {
            yield return new MapFigure(run, drawn).Draw();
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
            && frame.Measures is null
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
}
