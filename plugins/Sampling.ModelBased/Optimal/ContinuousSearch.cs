using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>
/// Minimises the relaxed error from many starts, and rounds each minimum to a sample (Papageorgiou 2016, steps 2 and
/// 3).
/// </summary>
/// <remarks>
/// The unknowns are the counts of unsampled units before each sampled one, so the constraints (8) say only that they
/// ascend from 0 to N − n.
/// </remarks>
internal sealed class ContinuousSearch(double[] lags, int size, bool bestWeights, BestSamples best, Budget budget)
{
    public const int MostUnits = 2_000;
    private const int Memory = 10;
    private readonly int _count = lags.Length,
        _slack = lags.Length - size;

    /// <summary>How far below a whole number a position may lie, and be rounded as if it had reached it.</summary>
    public double RoundingMargin { get; init; }

    /// <summary>
    /// The correlation at each lag, if the model is that of a stationary series with a common mean; else null.
    /// </summary>
    public static double[]? LagsOf(Superpopulation model)
    {
        var count = model.Frame.Count;
        var deviations = model.StandardDeviations;
        var suits =
            !deviations.AsSpan().ContainsAnyExcept(deviations[0])
            && model.Terms.All(term => !term.Values.AsSpan().ContainsAnyExcept(term.Values[0]));
        if (suits && model.Correlation.As<IBlockCorrelation>() is { Blocks: 1 })
        {
            return [.. Enumerable.Range(0, count).Select(unit => model.Correlation.Between(0, unit))];
        }

        return
            suits
            && model.Correlation.As<IStationaryCorrelation>() is { } series
            && Enumerable.Range(0, count).All(unit => Math.Abs(series.Place(unit) - series.Place(0)) == unit)
            ? [.. Enumerable.Range(0, count).Select(series.AtLag)]
            : null;
    }

    public void Run(Interpolant interpolant, int starts)
    {
        Interpolant[] kinds =
            interpolant == Interpolant.Both ? [Interpolant.Spline, Interpolant.Hermite] : [interpolant];
        var errors = Array.ConvertAll(kinds, kind => new RelaxedError(lags, kind, bestWeights));
        var random = new RandomSource(0, "continuous");
        for (var start = 0; start < starts && (start == 0 || !budget.IsSpent); start++)
        {
            var units = start switch
            {
                0 => EquallySpaced.Units(_count, size),
                1 => EndClustered.Units(_count, size, size / 2),
                2 => EndClustered.Units(_count, size, size),
                _ => random.Choose(_count, size),
            };
            best.Offer(units);
            Array.ForEach(errors, error => Round(Minimise(error, [.. units.Select((unit, i) => (double)(unit - i))])));
        }
    }

    // The spectral projected gradient method (Birgin, Martínez and Raydan 2000).
    private double[] Minimise(RelaxedError error, double[] x)
    {
        double At(double[] point, double[] slopes) =>
            error.At([.. point.Select((skipped, i) => skipped + i)], slopes, budget);
        var gradient = new double[size];
        var recent = new Queue<double>([At(x, gradient)]);
        var stride = 0.5 / Math.Max(gradient.Max(Math.Abs), 1e-6);
        for (var iteration = 0; iteration < 100 + (20 * size) && !budget.IsSpent; iteration++)
        {
            var step = Project([.. x.Zip(gradient, (at, slope) => at - (stride * slope))]);
            Vectors.AddScaled(step, -1, x);
            double[] next,
                slopes = new double[size];
            double value;
            for (; ; Vectors.Scale(step, 0.3))
            {
                if (!(step.Max(Math.Abs) > 1e-4))
                {
                    return x;
                }

                next = [.. x.Zip(step, (at, move) => at + move)];
                value = At(next, slopes);
                var sufficientDecrease = recent.Max() + (1e-4 * Vectors.Dot(step, gradient));
                if (value < sufficientDecrease)
                {
                    break;
                }
            }

            var curvature = Vectors.Dot(step, slopes) - Vectors.Dot(step, gradient);
            x = next;
            gradient = slopes;
            stride = curvature > 0 ? Vectors.Dot(step, step) / curvature : 2 * stride;
            recent.Enqueue(value);
            if (recent.Count > Memory)
            {
                recent.Dequeue();
            }
        }

        return x;
    }

    // The nearest ascending point within the bounds, by pooling adjacent violators.
    private double[] Project(double[] x)
    {
        var pools = new List<(double Sum, int Count)>();
        foreach (var value in x)
        {
            var (sum, count) = (value, 1);
            for (; pools.Count > 0 && pools[^1].Sum * count > sum * pools[^1].Count; pools.RemoveAt(pools.Count - 1))
            {
                sum = sum + pools[^1].Sum;
                count = count + pools[^1].Count;
            }

            pools.Add((sum, count));
        }

        return
        [
            .. pools.SelectMany(pool => Enumerable.Repeat(Math.Clamp(pool.Sum / pool.Count, 0, _slack), pool.Count)),
        ];
    }

    // Rounding the gaps, as the paper does, lets errors add up along the list, so the positions are rounded too.
    private void Round(double[] x)
    {
        void Offer(Func<int, double> skipped)
        {
            var units = new int[size];
            for (int i = 0, before = 0; i < size; i++)
            {
                before = Math.Clamp((int)skipped(i), before, _slack);
                units[i] = before + i;
            }

            best.Offer(units);
        }

        var total = 0.0;
        Offer(i => total += Math.Round(x[i] - (i > 0 ? x[i - 1] : 0) + RoundingMargin));
        foreach (var offset in (double[])[0.5, 0.25, 0.75])
        {
            Offer(i => x[i] + offset + RoundingMargin);
        }
    }
}
