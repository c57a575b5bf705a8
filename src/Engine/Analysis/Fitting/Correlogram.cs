namespace Sampling.Engine.Analysis.Fitting;

/// <summary>The data's value and the model's, averaged over the pairs of units at about one distance.</summary>
internal sealed record DistanceClass(double Distance, long Pairs, double Empirical, double Fitted);

/// <summary>
/// How the residuals of a fit depend on each other: their autocorrelation along a list, or their semivariance in space.
/// </summary>
/// <remarks>The model is averaged over the same pairs as the data, so it need not be a function of distance.</remarks>
internal sealed record Correlogram(bool IsVariogram, IReadOnlyList<DistanceClass> Classes)
{
    private const int Bins = 15;
    private const int MostPaired = 3_000;
    private const int Neighbours = 30;
    private const int MostLags = 300;
    private const int ModelPairs = 500;

    public static Correlogram Of(FitData data, CandidateFit fit)
    {
        var correlation = fit.Fitted.Model.Prepare(data.Frame);
        var residuals = data.Residuals(fit.Profile.Coefficients);
        return data.Frame.Coordinates is null
            ? new(false, [.. ByLag(data.Frame, residuals, correlation)])
            : new(true, [.. ByDistance(data.Frame.Space, residuals, correlation, fit.Profile.Scale)]);
    }

    private static IEnumerable<DistanceClass> ByLag(Frame frame, double[] residuals, ICorrelation correlation)
    {
        int[] order = [.. Enumerable.Range(0, frame.Count).OrderBy(frame.Position)];
        var positions = Array.ConvertAll(order, frame.Position);
        var span = positions[^1] - positions[0] + 1;
        var lagOfNeighbours = Math.Round((double)Neighbours * span / frame.Count);
        var longest = (int)Math.Clamp(Math.Min(span / 2, lagOfNeighbours), 1, MostLags);
        var mean = residuals.Average();
        var sums = new PairSums[longest + 1];
        for (var i = 0; i < order.Length; i++)
        {
            for (var j = i; j < order.Length && positions[j] - positions[i] <= longest; j++)
            {
                ref var sum = ref sums[positions[j] - positions[i]];
                sum.Empirical += (residuals[order[i]] - mean) * (residuals[order[j]] - mean);
                sum.Model += sum.Pairs < ModelPairs ? correlation.Between(order[i], order[j]) : 0;
                sum.Pairs++;
            }
        }

        var variance = sums[0].Empirical / frame.Count;
        foreach (var (lag, sum) in sums.Index().Skip(1).Where(entry => entry.Item.Pairs > 0))
        {
            // The factor for the span gives an unbroken series the usual divisor, N, at every lag.
            var autocorrelation = sum.Empirical / sum.Pairs * (span - lag) / span / variance;
            yield return new(lag, sum.Pairs, autocorrelation, sum.Model / Math.Min(sum.Pairs, ModelPairs));
        }
    }

    // Matheron's estimator, up to half the greatest distance, past which only the edges are paired.
    private static IEnumerable<DistanceClass> ByDistance(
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
        var sums = new PairSums[Bins];
        foreach (var (first, second) in pairs)
        {
            var distance = space.Between(first, second);
            if (distance / width < Bins)
            {
                var gap = residuals[first] - residuals[second];
                ref var sum = ref sums[(int)(distance / width)];
                sum.Pairs++;
                sum.Distance += distance;
                sum.Empirical += gap * gap / 2;
                sum.Model += variance * (1 - correlation.Between(first, second));
            }
        }

        return sums.Where(sum => sum.Pairs > 0)
            .Select(sum => new DistanceClass(
                sum.Distance / sum.Pairs,
                sum.Pairs,
                sum.Empirical / sum.Pairs,
                sum.Model / sum.Pairs
            ));
    }

    private record struct PairSums(long Pairs, double Distance, double Empirical, double Model);
}
