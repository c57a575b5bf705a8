using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>Plots a variable's estimated distribution function, with pointwise intervals, and those of a few domains.</summary>
internal static class DistributionFigure
{
    private const int MostPoints = 40;
    private const int MostDomains = 5;

    /// <param name="question">A numeric variable.</param>
    /// <param name="domains">The whole population, and then its domains.</param>
    /// <param name="asked">The statistic that asked for the plot.</param>
    /// <param name="estimate">Estimates cells.</param>
    public static IEnumerable<Curve> Curves(
        Question question,
        List<Domain> domains,
        Configured<IStatistic> asked,
        Func<List<Cell>, EstimateRow[]> estimate
    )
    {
        var variable = question.Values.Variables[0];
        double[] sorted = [.. variable.Values.Where(value => !double.IsNaN(value))];
        Array.Sort(sorted);
        double[] points = [.. sorted.Distinct().Take(MostPoints + 1)];
        var isComplete = points.Length <= MostPoints;
        if (!isComplete)
        {
            points =
            [
                .. Enumerable
                    .Range(0, MostPoints + 1)
                    .Select(rank => sorted[(int)((sorted.Length - 1L) * rank / MostPoints)])
                    .Distinct(),
            ];
        }

        var shown = domains.Count <= MostDomains + 1 ? domains : domains[..1];
        var cells = shown.SelectMany(domain =>
            points.Select(point => new Cell(
                asked with
                {
                    Value = new ShareAtMost(point),
                },
                variable,
                question.Within(domain)
            ))
        );
        return estimate([.. cells])
            .Chunk(points.Length)
            .Where(rows => rows[0].Result.Count > 0)
            .Select(rows => new Curve(points, rows, isComplete));
    }

    /// <param name="curves">Those of one variable, that of the whole population first.</param>
    /// <param name="level">The level of the intervals.</param>
    public static FigureBlock Of(IReadOnlyList<Curve> curves, double level)
    {
        var whole = curves[0];
        var name = whole.Rows[0].Variable.Name;
        return new(
            $"Distribution function of {name}",
            name,
            "Share of the units at or below",
            [
                new(
                    $"{Rounding.Percent(level)} interval",
                    SeriesStyle.Guide,
                    [
                        .. Marks(whole, result => result.Lower),
                        new(whole.Points[^1], double.NaN),
                        .. Marks(whole, result => result.Upper),
                    ]
                ),
                .. curves.Select(curve => new Series(
                    curve == whole ? "All units" : curve.Rows[0].Domain,
                    SeriesStyle.Line,
                    [.. Marks(curve, result => result.Value)]
                )),
            ]
        )
        {
            Caption =
                "The intervals are for all units, and hold at each value alone."
                + (whole.IsComplete ? "" : $" The lines join {whole.Points.Length} of the sampled values."),
        };
    }

    private static IEnumerable<Mark> Marks(Curve curve, Func<DomainEstimate, double> share)
    {
        for (var place = 0; place < curve.Points.Length; place++)
        {
            if (curve.IsComplete)
            {
                yield return new(curve.Points[place], place == 0 ? 0 : share(curve.Rows[place - 1].Result));
            }

            yield return new(curve.Points[place], share(curve.Rows[place].Result));
        }
    }

    private sealed record ShareAtMost(double Point) : IStatistic, IDistributionFunction
    {
        public double Of(WeightedValues units) =>
            units.Weights.Where((_, row) => units.Values[row] <= Point).Sum() / units.Weights.Sum();
    }
}
