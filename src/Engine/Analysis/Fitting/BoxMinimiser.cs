using Sampling.Numerics;

namespace Sampling.Engine.Analysis.Fitting;

/// <summary>A point of the unit cube, and the function's value there.</summary>
internal sealed record Minimum(double[] Point, double Value, bool Converged);

/// <summary>
/// Minimises minus a log-likelihood over the unit cube, by a scan and then BFGS with difference gradients from its best
/// points.
/// </summary>
/// <remarks>
/// The function may be infinite where a model is not valid, which the minimisers of Math.NET do not allow.
/// </remarks>
internal sealed class BoxMinimiser(Func<double[], double> function, int dimensions)
{
    private const int MostIterations = 200,
        ScannedPerDimension = 10,
        Descents = 3,
        FewDimensions = 3,
        Reach = 12;
    private const double Difference = 1e-6,
        Settled = 1e-8,
        Immaterial = 1e-3;

    public Minimum Run(double[] start)
    {
        var starts = Scan()
            .OrderBy(minimum => minimum.Value)
            .Take(Descents - 1 + (dimensions / 3))
            .Prepend(new(start, function(start), false));
        List<Minimum> found = [];
        foreach (var from in starts.Where(from => double.IsFinite(from.Value)))
        {
            found.Add(Descend(from.Point, from.Value, found));
        }

        Minimum Best() =>
            found.MinBy(minimum => minimum.Value - (minimum.Converged ? Immaterial : 0))
            ?? new(start, double.PositiveInfinity, false);
        Minimum? tried = null;
        while (found.Count > 0 && dimensions <= FewDimensions && !ReferenceEquals(tried, Best()))
        {
            tried = Best();
            foreach (var (point, value) in DipsNear(tried))
            {
                found.Add(Descend(point, value, found));
            }
        }

        return Best();
    }

    // A Latin hypercube: likelihoods of ranges and of moving averages often have several peaks.
    private IEnumerable<Minimum> Scan()
    {
        var random = new RandomSource(0, "fit");
        var count = ScannedPerDimension * dimensions;
        var axes = new double[dimensions][];
        for (var axis = 0; axis < dimensions; axis++)
        {
            axes[axis] = [.. Enumerable.Range(0, count).Select(k => (k + 0.5) / count)];
            random.Shuffle(axes[axis].AsSpan());
        }

        var points = Enumerable.Range(0, count).Select(k => Array.ConvertAll(axes, axis => axis[k]));
        return points.Select(point => new Minimum(point, function(point), false));
    }

    // A correlation that ends at its range puts a row of small peaks in the likelihood, too close for the scan to tell
    // apart. A range comes first among its model's parameters.
    private IEnumerable<(double[] Point, double Value)> DipsNear(Minimum minimum)
    {
        var line = Enumerable
            .Range(-Reach, (2 * Reach) + 1)
            .Select(step => Shifted(minimum.Point, 0, step * 0.0125))
            .ToArray();
        return Enumerable
            .Range(1, line.Length - 2)
            .Where(k => k != Reach && line[k].Value < Math.Min(line[k - 1].Value, line[k + 1].Value) - Settled)
            .Select(k => ((double[])[line[k].At, .. minimum.Point[1..]], line[k].Value));
    }

    private Minimum Descend(double[] x, double value, List<Minimum> earlier)
    {
        var (gradient, inverse) = (Gradient(x, value), (double[][]?)null);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            if (
                earlier.Find(known =>
                    known.Converged
                    && known.Value <= value
                    && known.Point.Zip(x).All(pair => Math.Abs(pair.First - pair.Second) < 0.01)
                ) is
                { } same
            )
            {
                return same;
            }

            var free = Free(x, gradient);
            var steepest = free.Max(Math.Abs);
            var direction = Direction(free, steepest, inverse);
            var promise = -Vectors.Dot(direction, free);
            if (steepest == 0 || (inverse is not null && promise is >= 0 and < Settled))
            {
                return new(x, value, true);
            }

            if (Step(x, value, direction, gradient) is not var (next, lower))
            {
                // Rounding hides any further gain, or the model is not valid further on.
                if (inverse is null || promise is >= 0 and < Immaterial)
                {
                    return new(x, value, promise < Immaterial || IsLowestNearby(x, value));
                }

                inverse = null;
                continue;
            }

            var slopes = Gradient(next, lower);
            var stillFree = Free(next, slopes);
            inverse = free.Zip(stillFree).Any(pair => pair.First == 0 != (pair.Second == 0))
                ? null
                : Update(
                    inverse,
                    [.. next.Zip(x, (to, from) => to - from)],
                    [.. stillFree.Zip(free, (to, from) => to - from)]
                );
            (x, value, gradient) = (next, lower, slopes);
        }

        return new(x, value, false);
    }

    // Without an estimate of the curvature, the first step goes a tenth of the way across the cube.
    private static double[] Direction(double[] slopes, double steepest, double[][]? inverse)
    {
        double Move(int k) => inverse is null ? -0.1 * slopes[k] / steepest : -Vectors.Dot(inverse[k], slopes);
        return [.. slopes.Select((slope, k) => slope == 0 ? 0 : Move(k))];
    }

    // A coordinate that presses against its bound stays there.
    private static double[] Free(double[] x, double[] gradient) =>
        [.. gradient.Select((slope, k) => (x[k] <= 0 && slope > 0) || (x[k] >= 1 && slope < 0) ? 0 : slope)];

    private static double[][]? Update(double[][]? inverse, double[] step, double[] change)
    {
        var curvature = Vectors.Dot(step, change);
        if (!(curvature > 0))
        {
            return null;
        }

        inverse ??=
        [
            .. step.Select(
                (_, i) => (double[])[.. step.Select((_, j) => i == j ? curvature / Vectors.Dot(change, change) : 0)]
            ),
        ];
        var guess = Array.ConvertAll(inverse, row => Vectors.Dot(row, change));
        for (var k = 0; k < step.Length; k++)
        {
            Vectors.AddScaled(
                inverse[k],
                (((1 + (Vectors.Dot(guess, change) / curvature)) * step[k]) - guess[k]) / curvature,
                step
            );
            Vectors.AddScaled(inverse[k], -step[k] / curvature, guess);
        }

        return inverse;
    }

    private (double[] Point, double Value)? Step(double[] x, double value, double[] direction, double[] gradient)
    {
        for (
            var length = Math.Min(1, 0.5 / direction.Max(Math.Abs));
            length * direction.Max(Math.Abs) > 1e-10;
            length /= 3
        )
        {
            double[] next = [.. x.Zip(direction, (at, move) => Math.Clamp(at + (length * move), 0, 1))];
            var expected = Vectors.Dot(gradient, next) - Vectors.Dot(gradient, x);
            var lower = expected < 0 ? function(next) : double.PositiveInfinity;
            if (lower < value + (1e-4 * expected))
            {
                return (next, lower);
            }
        }

        return null;
    }

    private bool IsLowestNearby(double[] x, double value)
    {
        bool IsNoLower(int axis, double shift)
        {
            var near = Shifted(x, axis, shift).Value;
            return double.IsFinite(near) && near > value - Immaterial;
        }

        return Enumerable.Range(0, dimensions).All(axis => IsNoLower(axis, -1e-4) && IsNoLower(axis, 1e-4));
    }

    private double[] Gradient(double[] x, double value) =>
        [.. Enumerable.Range(0, dimensions).Select(axis => Slope(x, value, axis))];

    // A central difference, or a one-sided one where the model is not valid on the other side.
    private double Slope(double[] x, double value, int axis)
    {
        (double At, double Value) Side(double shift)
        {
            var side = Shifted(x, axis, shift);
            return double.IsFinite(side.Value) ? side : (x[axis], value);
        }

        var low = Side(-Difference);
        var high = Side(Difference);
        return high.At > low.At ? (high.Value - low.Value) / (high.At - low.At) : 0;
    }

    private (double At, double Value) Shifted(double[] x, int axis, double shift)
    {
        double[] point = [.. x];
        point[axis] = Math.Clamp(x[axis] + shift, 0, 1);
        return (point[axis], function(point));
    }
}
