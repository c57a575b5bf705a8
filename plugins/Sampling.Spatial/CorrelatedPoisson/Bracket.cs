using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>The units among which the bounds come to sum to 1. It finds that place without sorting them.</summary>
internal sealed class Bracket
{
    private const int MostComparedInPairs = 24;
    private double[] _keys = [],
        _bounds = [];
    private int _count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start(int capacity)
    {
        if (_keys.Length < capacity + 4)
        {
            (_keys, _bounds) = (new double[(2 * capacity) + 4], new double[(2 * capacity) + 4]);
        }

        _count = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double key, double bound)
    {
        var at = _count++;
        _keys[at] = key;
        _bounds[at] = bound;
    }

    /// <summary>The least key at which the bounds are full, and the share of the units there.</summary>
    /// <param name="inside">
    /// The sum of the bounds of all nearer units, which is not full. With the bracket's, it is.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Reach, double Level) Solve(double inside)
    {
        Span<double> keys = _keys.AsSpan(0, _count),
            bounds = _bounds.AsSpan(0, _count);
        var state = 1UL;
        while (true)
        {
            // A weighted quickselect, whose pivot is the answer itself once few units are left.
            state = (state * 6364136223846793005) + 1442695040888963407;
            var pivot =
                keys.Length <= MostComparedInPairs
                    ? LeastFull(keys, bounds, inside)
                    : keys[(int)(((state >> 32) * (uint)keys.Length) >> 32)];
            double below = inside,
                tied = 0;
            for (var i = 0; i < keys.Length; i++)
            {
                below += (keys[i] < pivot ? 1 : 0) * bounds[i];
                tied += (keys[i] == pivot ? 1 : 0) * bounds[i];
            }

            var side =
                below >= MaximalShare.Full ? -1
                : below + tied < MaximalShare.Full ? 1
                : 0;
            var kept = 0;
            for (var i = 0; i < keys.Length; i++)
            {
                var key = keys[i];
                (keys[kept], bounds[kept]) = (key, bounds[i]);
                kept += (key > pivot ? 1 : 0) - (key < pivot ? 1 : 0) == side ? 1 : 0;
            }

            keys = keys[..kept];
            bounds = bounds[..kept];
            if (side == 0)
            {
                return (pivot, kept == 1 ? 1 - below : MaximalShare.Level(bounds, 1 - below));
            }

            inside = side > 0 ? below + tied : inside;
        }
    }

    // Each lane sums the bounds up to one unit's key. Spare lanes repeat the first key.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double LeastFull(ReadOnlySpan<double> keys, ReadOnlySpan<double> bounds, double inside)
    {
        Vector256.Create(keys[0]).CopyTo(_keys, keys.Length);
        var least = Vector256.Create(double.MaxValue);
        for (var start = 0; start < keys.Length; start += 4)
        {
            Vector256<double> limits = Vector256.Create(_keys, start),
                sums = Vector256.Create(inside);
            for (var i = 0; i < keys.Length; i++)
            {
                sums += Vector256.LessThanOrEqual(Vector256.Create(keys[i]), limits) & Vector256.Create(bounds[i]);
            }

            least = Vector256.ConditionalSelect(
                Vector256.GreaterThanOrEqual(sums, Vector256.Create(MaximalShare.Full)),
                Vector256.MinNative(least, limits),
                least
            );
        }

        return Lanes.Least(least);
    }
}
