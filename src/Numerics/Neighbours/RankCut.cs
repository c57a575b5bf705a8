using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics.Neighbours;

/// <summary>Finds the value that parts the least of some keys from the rest.</summary>
/// <remarks>
/// Counting is much quicker than moving, so it first guesses by interpolation, as if the keys were evenly spread. Those
/// that are still in doubt after a few guesses, as among ties and clusters, go to quickselect.
/// </remarks>
internal static class RankCut
{
    private const int MostGuesses = 7;

    /// <summary>A value that exactly some number of keys are at most; or the tied key at that rank, if there is none.</summary>
    /// <param name="keys">The keys, which are finite.</param>
    /// <param name="extent">The least and the greatest of them.</param>
    /// <param name="wanted">The number, which is less than that of the keys.</param>
    /// <param name="scratch">Room for the keys.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Find(
        ReadOnlySpan<double> keys,
        (double Low, double High) extent,
        int wanted,
        Span<double> scratch
    )
    {
        var (low, high) = extent;
        var (lowCount, highCount) = (0, keys.Length);
        for (var guesses = 0; guesses < MostGuesses; guesses++)
        {
            var guess = low + ((high - low) * (wanted - lowCount) / (highCount - lowCount));
            if (!(guess > low && guess < high))
            {
                break;
            }

            var count = CountAtMost(keys, guess);
            if (count == wanted)
            {
                return guess;
            }

            if (count < wanted)
            {
                (low, lowCount) = (guess, count);
            }
            else
            {
                (high, highCount) = (guess, count);
            }
        }

        var inDoubt = Sieve.KeepBetween(keys, lowCount > 0 ? low : double.NegativeInfinity, high, scratch);
        return Select(inDoubt, wanted - 1 - lowCount);
    }

    // Scattered pivots keep sorted and periodic frames from being its worst case.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Select(Span<double> keys, int rank)
    {
        var state = (ulong)keys.Length;
        while (keys.Length > 1)
        {
            state = (state * 6364136223846793005) + 1442695040888963407;
            var third = (uint)keys.Length / 3;
            var offset = (int)(((state >> 32) * (third + 1)) >> 32);
            double a = keys[offset],
                b = keys[offset + (int)third],
                c = keys[keys.Length - 1 - offset];
            var pivot = double.MaxNative(double.MinNative(a, b), double.MinNative(double.MaxNative(a, b), c));
            var (atMost, justBelow) = (CountAtMost(keys, pivot), Math.BitDecrement(pivot));
            if (rank >= atMost)
            {
                keys = Sieve.KeepBetween(keys, pivot, double.PositiveInfinity, keys);
                rank -= atMost;
                continue;
            }

            keys = Sieve.KeepBetween(keys, double.NegativeInfinity, justBelow, keys);
            if (rank >= keys.Length)
            {
                return pivot;
            }
        }

        return keys[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountAtMost(ReadOnlySpan<double> keys, double limit)
    {
        var (counts, most, at) = (Vector256<long>.Zero, Vector256.Create(limit), 0);
        for (; at + Sieve.Width <= keys.Length; at += Sieve.Width)
        {
            var (a, b, c, d) = LeafValues.From(in keys[at]);
            counts -=
                Vector256.LessThanOrEqual(a, most).AsInt64()
                + Vector256.LessThanOrEqual(b, most).AsInt64()
                + (Vector256.LessThanOrEqual(c, most).AsInt64() + Vector256.LessThanOrEqual(d, most).AsInt64());
        }

        var count = (int)Vector256.Sum(counts);
        foreach (var key in keys[at..])
        {
            count += key <= limit ? 1 : 0;
        }

        return count;
    }
}
