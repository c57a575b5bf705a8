using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sampling;

/// <summary>The one source of randomness: xoshiro256** (Blackman and Vigna 2021), seeded through SplitMix64.</summary>
/// <remarks>
/// The algorithm of every member is fixed for good, so that a seed gives the same sample in every release. Not
/// thread-safe.
/// </remarks>
public sealed class RandomSource
{
    /// <summary>The generator's name, as the manifest records it.</summary>
    public const string Algorithm = "xoshiro256**";

    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;
    private ulong _s0,
        _s1,
        _s2,
        _s3;

    /// <summary>
    /// Opens the stream of one seed, purpose and index. Streams that differ in any of them are independent.
    /// </summary>
    public RandomSource(long seed, string purpose = "", long index = 0)
    {
        var key = Mix((ulong)seed + GoldenGamma);
        foreach (var letter in purpose)
        {
            key = Mix(key + GoldenGamma + letter);
        }

        key = Mix(key ^ Mix((ulong)index));
        _s0 = Mix(key += GoldenGamma);
        _s1 = Mix(key += GoldenGamma);
        _s2 = Mix(key += GoldenGamma);
        _s3 = Mix(key + GoldenGamma);
    }

    /// <summary>
    /// The stream from which the command draws its sample under <c>seed</c>. It is not that of <c>new
    /// RandomSource(seed)</c>.
    /// </summary>
    public static RandomSource OfDraw(long seed) => new(seed, "draw");

    /// <summary>An independent stream for a part of the work. It takes one number from this one.</summary>
    public RandomSource Fork() => new((long)NextBits());

    /// <summary>64 random bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong NextBits()
    {
        var result = BitOperations.RotateLeft(_s1 * 5, 7) * 9;
        var shifted = _s1 << 17;
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = BitOperations.RotateLeft(_s3, 45);
        return result;
    }

    /// <summary>A uniform number from 0 up to, but not including, 1.</summary>
    public double NextDouble() => (long)(NextBits() >> 11) * (1.0 / (1L << 53));

    /// <summary>A uniform integer from 0 to <paramref name="count"/> − 1, with no modulo bias (Lemire 2019).</summary>
    public int Next(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        var bound = (ulong)count;
        while (true)
        {
            var high = Math.BigMul(NextBits(), bound, out var low);
            if (low >= bound || low >= (0 - bound) % bound)
            {
                return (int)high;
            }
        }
    }

    /// <summary>A standard normal number, by the polar method.</summary>
    public double NextGaussian()
    {
        while (true)
        {
            double u = (2 * NextDouble()) - 1,
                v = (2 * NextDouble()) - 1,
                s = (u * u) + (v * v);
            if (s is > 0 and < 1)
            {
                return u * Math.Sqrt(-2 * Math.Log(s) / s);
            }
        }
    }

    /// <summary>Puts the items in a uniformly random order.</summary>
    public void Shuffle<T>(Span<T> items)
    {
        for (var i = items.Length - 1; i > 0; i--)
        {
            var j = Next(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>
    /// A simple random sample of <paramref name="size"/> integers below <paramref name="count"/>, ascending (Floyd's
    /// algorithm).
    /// </summary>
    public int[] Choose(int count, int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(size);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(size, count);
        var chosen = new HashSet<int>(size);
        for (var top = count - size; top < count; top++)
        {
            if (!chosen.Add(Next(top + 1)))
            {
                chosen.Add(top);
            }
        }

        int[] result = [.. chosen];
        Array.Sort(result);
        return result;
    }

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
