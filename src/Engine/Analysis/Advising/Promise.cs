using Sampling.Engine.Analysis.Advising.Criteria;
using Sampling.Engine.Analysis.Advising.Racing;

namespace Sampling.Engine.Analysis.Advising;

/// <summary>The precision to expect of one total, at one closeness of its proxy.</summary>
/// <param name="Quantity">The total.</param>
/// <param name="Closeness">The closeness; NaN without a proxy.</param>
/// <param name="IsExpected">Whether that is the closeness that the advice rests on.</param>
/// <param name="Middle">The mean squared error in the whole frame, in the middle departure.</param>
/// <param name="Least">The least in any departure of that closeness.</param>
/// <param name="Most">The greatest.</param>
/// <param name="Total">The expected total in the whole frame; NaN if it is 0.</param>
internal sealed record Promise(
    Quantity Quantity,
    double Closeness,
    bool IsExpected,
    double Middle,
    double Least,
    double Most,
    double Total
)
{
    private static readonly double[] Closenesses = [0.5, 0.7, 0.8, 0.9, 0.95, 0.99];

    public double Cv(double mse) => Math.Sqrt(mse) / Math.Abs(Total);

    /// <summary>Each total's promise at the expected closeness, and then at a range of others.</summary>
    public static List<Promise> Of(Entrant entrant, int size, Contest contest)
    {
        var criterion = contest.Criterion;
        var promises = Under(criterion, null, entrant, size, contest);
        if (criterion is AnticipatedCriterion { IsKnown: false } anticipated)
        {
            promises.AddRange(
                Closenesses.SelectMany(closeness => Under(anticipated.At(closeness), closeness, entrant, size, contest))
            );
        }

        return promises;
    }

    private static List<Promise> Under(
        Criterion criterion,
        double? closeness,
        Entrant entrant,
        int size,
        Contest contest
    )
    {
        var meter = contest.NewMeter(criterion, size);
        meter.Measure([entrant], contest.Budget.Most);
        var (sums, standIn) = (meter[entrant], contest.StandIn);
        var scale = standIn.ErrorScale(size) * standIn.Expansion * standIn.Expansion;
        var cases = (criterion as AnticipatedCriterion)?.CasesOfCloseness ?? 1;
        Promise Of(Quantity quantity, int index)
        {
            double[] errors = [.. Enumerable.Range(0, cases).Select(@case => scale * sums.Mse(@case, index).Value)];
            var total = quantity.HasCv ? quantity.Total * standIn.Expansion : double.NaN;
            var own = quantity.Target?.Proxy?.Closeness ?? double.NaN;
            return new(quantity, closeness ?? own, closeness is null, errors[0], errors.Min(), errors.Max(), total);
        }

        return [.. criterion.Quantities.Select(Of)];
    }
}
