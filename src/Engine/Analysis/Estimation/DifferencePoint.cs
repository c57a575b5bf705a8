namespace Sampling.Engine.Analysis.Estimation;

/// <summary>One side of a difference.</summary>
/// <param name="Point">Its estimate.</param>
/// <param name="Slope">What the difference gains with it: ±1, or for a quantile what a share is worth in values.</param>
internal sealed record Side(DomainPoint Point, double Slope);

/// <summary>One estimate less another from the same sample, over the rows of both.</summary>
internal sealed class DifferencePoint(SampledDomain rows, StatisticEstimate estimate, Side[] sides)
    : DomainPoint(rows, estimate)
{
    public override bool IsTotal => sides[0].Point.IsTotal;

    public static DifferencePoint Of(double value, Side first, Side second)
    {
        var one = first.Point.Rows;
        var domain = one.Domain.Union(second.Point.Rows.Domain);
        var rows = new SampledDomain(one.Sample, one.Variable with { IsIndicator = false }, domain);
        var influences = new double[rows.Values.Length];
        foreach (var (point, slope) in (Side[])[first, second])
        {
            for (var place = 0; place < point.Influence.Length; place++)
            {
                var row = point.Rows.Rows?[place] ?? place;
                var inUnion = rows.Rows is null ? row : Array.BinarySearch(rows.Rows, row);
                influences[inUnion] += slope * point.Influence[place] / point.Divisor;
            }
        }

        return new(rows, new(value, influences.Freeze()), [first, second]);
    }

    public override double ValueUnder(ImmutableArray<double> weights) => Moved(point => point.ValueUnder(weights));

    public override double ValueIn(WeightedSample replicate) => Moved(point => point.ValueIn(replicate));

    private double Moved(Func<DomainPoint, double> again) =>
        Value + sides.Sum(side => side.Slope * (again(side.Point) - side.Point.Value));
}
