using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>
/// How evenly samples cover a space (Grafström 2012, eq. 7). Zero is perfect. Immutable and thread-safe.
/// </summary>
/// <remarks>
/// Each unit gives its inclusion probability to the nearest sampled unit, in equal parts if several tie. The balance is
/// the mean squared difference between 1 and what a sampled unit receives.
/// </remarks>
public sealed class VoronoiBalance
{
    // Squared distances tie within this, so that a grid with a spacing of 0.1 has the ties of one with a spacing of 1.
    private const double Tolerance = 1e-9;
    private const int MostUnindexed = 160;
    private const int SamplesBeforeRanks = 64;
    private readonly Space _space;
    private readonly ImmutableArray<double> _probabilities;
    private readonly Lazy<RankTable?> _ranks;
    private int _samples;

    /// <summary>Prepares to measure samples. It does no work until then.</summary>
    /// <param name="space">Where the units are.</param>
    /// <param name="probabilities">Each unit's inclusion probability, or its expected count under replacement.</param>
    public VoronoiBalance(Space space, ImmutableArray<double> probabilities)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(probabilities.Length, space.Count);
        (_space, _probabilities) = (space, probabilities);
        _ranks = new(() => RankTable.Of(space.Count, Square, Tolerance));
    }

    /// <summary>The balance of a sample; NaN if it is empty.</summary>
    /// <param name="units">The sampled units. One that is listed twice shares its cell between its rows.</param>
    /// <param name="threads">The most threads to use. The result does not depend on it.</param>
    public double Of(ReadOnlySpan<int> units, int threads = 1)
    {
        if (units.IsEmpty)
        {
            return double.NaN;
        }

        if (units.Length > MostUnindexed && _space is EuclideanSpace points)
        {
            return new VoronoiIndex(points, units, Tolerance).Balance(_probabilities, threads);
        }

        return Unindexed(units);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Four(ReadOnlySpan<double> values, int start) =>
        start + 4 <= values.Length
            ? Vector256.Create(values.Slice(start, 4))
            : Vector256.Create(
                values[start],
                start + 1 < values.Length ? values[start + 1] : 0,
                start + 2 < values.Length ? values[start + 2] : 0,
                0
            );

    // A small space earns a table of ranks by being measured often. Both ways add the same terms in the same order.
    private double Unindexed(ReadOnlySpan<int> units)
    {
        var received =
            units.Length <= MostUnindexed
                ? stackalloc Vector256<double>[units.Length]
                : new Vector256<double>[units.Length];
        if (
            Math.Max(units.Length, _space.Count) <= RankTable.MostUnits
            && (_ranks.IsValueCreated || Interlocked.Increment(ref _samples) > SamplesBeforeRanks)
            && _ranks.Value is { } ranks
        )
        {
            ranks.Give(units, _probabilities.AsSpan(), MemoryMarshal.Cast<Vector256<double>, double>(received));
        }
        else
        {
            Give(units, received);
        }

        return MeanSquaredExcess(received);
    }

    private static double MeanSquaredExcess(ReadOnlySpan<Vector256<double>> received)
    {
        var sum = 0.0;
        foreach (var cell in received)
        {
            sum += (Lanes.Sum(cell) - 1) * (Lanes.Sum(cell) - 1);
        }

        return sum / received.Length;
    }

    // Four units of the frame at a time meet every sampled unit, with no branch on the distances.
    private void Give(ReadOnlySpan<int> units, Span<Vector256<double>> received)
    {
        var axes = (_space as EuclideanSpace)?.Axes ?? [];
        var n = units.Length;
        var squares = new Vector256<double>[n].AsSpan();
        var sites = new double[axes.Length * n].AsSpan();
        for (var axis = 0; axis < axes.Length; axis++)
        {
            for (var row = 0; row < n; row++)
            {
                sites[(axis * n) + row] = axes[axis][units[row]];
            }
        }

        for (var start = 0; start < _probabilities.Length; start += 4)
        {
            if (axes.IsEmpty)
            {
                Measure(units, start, MemoryMarshal.Cast<Vector256<double>, double>(squares));
            }

            for (var axis = 0; axis < axes.Length; axis++)
            {
                var here = Four(axes[axis].AsSpan(), start);
                var along = sites.Slice(axis * n, squares.Length);
                for (var row = 0; row < squares.Length; row++)
                {
                    var gap = here - Vector256.Create(along[row]);
                    squares[row] = axis == 0 ? gap * gap : squares[row] + (gap * gap);
                }
            }

            Vector256<double> least = squares[0],
                ties = default;
            foreach (var square in squares)
            {
                least = Vector256.MinNative(least, square);
            }

            least *= 1 + Tolerance;
            foreach (var square in squares)
            {
                ties += Vector256.LessThanOrEqual(square, least) & Vector256<double>.One;
            }

            var share = Four(_probabilities.AsSpan(), start) / ties;
            for (var row = 0; row < squares.Length; row++)
            {
                received[row] += Vector256.LessThanOrEqual(squares[row], least) & share;
            }
        }
    }

    private void Measure(ReadOnlySpan<int> units, int start, Span<double> squares)
    {
        for (var at = 0; at < squares.Length; at++)
        {
            squares[at] = Square(Math.Min(start + (at & 3), _probabilities.Length - 1), units[at >> 2]);
        }
    }

    private double Square(int unit, int site)
    {
        if (_space is EuclideanSpace points)
        {
            return points.SquaredChord(unit, site);
        }

        var distance = _space.Between(unit, site);
        return distance * distance;
    }
}
