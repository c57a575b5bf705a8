using Sampling.Engine.Tasks.Fit;

namespace Sampling.Engine.Analysis.Fitting;

/// <summary>The data's value and the model's, averaged over the pairs of units at about one distance.</summary>
internal sealed record DistanceClass(double Distance, long Pairs, double Empirical, double Fitted);

/// <summary>
/// How the residuals of a fit depend on each other: their autocorrelation along a list, or their semivariance in space.
/// </summary>
/// <remarks>The model is averaged over the same pairs as the data, so it need not be a function of distance.</remarks>
internal sealed record Correlogram(bool IsVariogram, IReadOnlyList<DistanceClass> Classes)
{
    private const int Bins = 15,
        MostPaired = 3_000,
        Neighbours = 30,
        MostLags = 300,
        ModelPairs = 500;

    public static Correlogram Of(FitData data, CandidateFit fit)
    {
        var (shape, correlation) = (data.Shape, fit.Fitted.Model.Prepare(data.Frame));
        double[] residuals =
        [
            .. data.Values.Select(
                (value, unit) =>
                    (
                        value
                        - shape
                            .Terms.Zip(fit.Profile.Coefficients, (term, coefficient) => coefficient * term.Values[unit])
                            .Sum()
                    ) / shape.StandardDeviations[unit]
            ),
        ];
        return data.Frame.Coordinates is null
            ? new(false, [.. ByLag(data.Frame, residuals, correlation)])
            : new(true, ByDistance(data.Frame.Space, residuals, correlation, fit.Profile.Scale));
    }

    public void Show(string variable, string model, TaskResult result)
    {
        var (across, up) = IsVariogram ? ("distance", "semivariance") : ("lag", "autocorrelation");
        OutputColumn Numbers(string name, Func<DistanceClass, double> cell) =>
            OutputColumn.Numbers(name, Classes.Count, row => cell(Classes[row]));
        result.AddTable(
            IsVariogram ? "variogram.csv" : "correlogram.csv",
            new([
                Numbers(across, group => group.Distance),
                Numbers("pairs", group => group.Pairs),
                Numbers(up, group => group.Empirical),
                Numbers("fitted", group => group.Fitted),
            ])
        );
        if (Classes.Count > 0)
        {
            result.Blocks.Add(
                new FigureBlock(
                    $"{(IsVariogram ? "Variogram" : "Correlogram")} of {variable}",
                    across,
                    up,
                    [
                        new("", SeriesStyle.Guide, [new(0, 0), new(Classes[^1].Distance, 0)]),
                        new(
                            "data",
                            SeriesStyle.Points,
                            [.. Classes.Select(group => new Mark(group.Distance, group.Empirical))]
                        ),
                        new(
                            $"fitted {model}",
                            SeriesStyle.Line,
                            [.. Classes.Select(group => new Mark(group.Distance, group.Fitted))]
                        ),
                    ]
                )
                {
                    Caption = $"The {up} of the residuals from the fitted mean, beside that of the best model.",
                }
            );
        }
    }

    private static IEnumerable<DistanceClass> ByLag(Frame frame, double[] residuals, ICorrelation correlation)
    {
        int[] order = [.. Enumerable.Range(0, frame.Count).OrderBy(frame.Position)],
            positions = Array.ConvertAll(order, frame.Position);
        var span = positions[^1] - positions[0] + 1;
        var longest = (int)
            Math.Clamp(Math.Min(span / 2, Math.Round((double)Neighbours * span / frame.Count)), 1, MostLags);
        var (mean, sums) = (residuals.Average(), new (long Pairs, double Products, double Model)[longest + 1]);
        for (var i = 0; i < order.Length; i++)
        {
            for (var j = i; j < order.Length && positions[j] - positions[i] <= longest; j++)
            {
                ref var sum = ref sums[positions[j] - positions[i]];
                sum.Products += (residuals[order[i]] - mean) * (residuals[order[j]] - mean);
                sum.Model += sum.Pairs++ < ModelPairs ? correlation.Between(order[i], order[j]) : 0;
            }
        }

        // The factor for the span gives an unbroken series the usual divisor, N, at every lag.
        var variance = sums[0].Products / frame.Count;
        return sums.Select(
                (sum, lag) =>
                    new DistanceClass(
                        lag,
                        sum.Pairs,
                        sum.Products / sum.Pairs * (span - lag) / span / variance,
                        sum.Model / Math.Min(sum.Pairs, ModelPairs)
                    )
            )
            .Skip(1)
            .Where(group => group.Pairs > 0);
    }

    // Matheron's estimator, up to half the greatest distance, past which only the edges are paired.
    private static DistanceClass[] ByDistance(
        Space space,
        double[] residuals,
        ICorrelation correlation,
        double variance
    )
    {
        var units = new RandomSource(0, "variogram").Choose(space.Count, Math.Min(space.Count, MostPaired));
        var pairs = Enumerable
            .Range(0, units.Length)
            .SelectMany(i => Enumerable.Range(0, i), (i, j) => (First: units[i], Second: units[j]));
        var width = pairs.Max(pair => space.Between(pair.First, pair.Second)) / 2 / Bins;
        var sums = new (long Pairs, double Distance, double Squares, double Model)[Bins];
        foreach (var (first, second) in pairs)
        {
            var (distance, gap) = (space.Between(first, second), residuals[first] - residuals[second]);
            if (distance / width < Bins)
            {
                ref var sum = ref sums[(int)(distance / width)];
                sum = (
                    sum.Pairs + 1,
                    sum.Distance + distance,
                    sum.Squares + (gap * gap / 2),
                    sum.Model + (variance * (1 - correlation.Between(first, second)))
                );
            }
        }

        return
        [
            .. sums.Where(sum => sum.Pairs > 0)
                .Select(sum => new DistanceClass(
                    sum.Distance / sum.Pairs,
                    sum.Pairs,
                    sum.Squares / sum.Pairs,
                    sum.Model / sum.Pairs
                )),
        ];
    }
}
