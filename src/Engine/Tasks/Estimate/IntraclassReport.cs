using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Runs;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>
/// Reports how a variable that the whole frame holds varies between and within a design's few possible samples.
/// </summary>
internal static class IntraclassReport
{
    public static void AddTo(TaskResult result, StudyRun run, ISampler sampler, IEnumerable<string> columns)
    {
        if (sampler.As<IIntraclassAnalysis>() is not { } design)
        {
            return;
        }

        foreach (var column in columns.Where(column => !run.Frame.NumbersOrMissing(column).Contains(double.NaN)))
        {
            var analysis = design.Analyse(column, run.Frame.Numbers(column), run.Diagnostics);
            if (!double.IsFinite(analysis.Correlation))
            {
                continue;
            }

            var even = -1.0 / (run.Frame.Count - 1);
            run.Diagnostics.Record($"intraclass_correlation_{column}", analysis.Correlation);
            result.Blocks.Add(
                new TextBlock(
                    $"The intraclass correlation of {column} within the design's possible samples is {Rounding.Significant(analysis.Correlation)}. "
                        + $"The design beats simple random sampling when that is below {Rounding.Significant(even)}."
                )
            );
            result.Blocks.Add(
                new TableBlock(
                    ["source", "degrees of freedom", "sum of squares", "mean square"],
                    [
                        Source("between samples", analysis.BetweenDegrees, analysis.BetweenSquares),
                        Source("within samples", analysis.WithinDegrees, analysis.WithinSquares),
                    ]
                )
            );
        }
    }

    private static string[] Source(string name, double freedom, double squares) =>
        [
            name,
            freedom % 1 == 0 ? Rounding.Count((long)freedom) : Rounding.Significant(freedom),
            Rounding.Significant(squares),
            Rounding.Significant(squares / freedom),
        ];
}
