using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics;

/// <summary>Vector arithmetic whose rounding is the same on every processor.</summary>
/// <remarks>
/// The lanes are fixed at four and nothing is fused, so results that decide a sample do not depend on the hardware.
/// </remarks>
public static class Vectors
{
    /// <summary>The sum of the products of two vectors of one length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        var (sum, i) = (0.0, 0);
        if (x.Length >= 8)
        {
            ref double left = ref MemoryMarshal.GetReference(x),
                right = ref MemoryMarshal.GetReference(y);
            Vector256<double> even = default,
                odd = default;
            for (; i + 8 <= x.Length; i += 8)
            {
                even += Vector256.LoadUnsafe(ref left, (nuint)i) * Vector256.LoadUnsafe(ref right, (nuint)i);
                odd += Vector256.LoadUnsafe(ref left, (nuint)i + 4) * Vector256.LoadUnsafe(ref right, (nuint)i + 4);
            }

            even += odd;
            sum = even[0] + even[1] + (even[2] + even[3]);
        }

        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>Adds <paramref name="scale"/> times <paramref name="x"/> to <paramref name="target"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double scale, ReadOnlySpan<double> x)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, target.Length);
        ref double to = ref MemoryMarshal.GetReference(target),
            from = ref MemoryMarshal.GetReference(x);
        var i = 0;
        for (; i + 4 <= x.Length; i += 4)
        {
            (Vector256.LoadUnsafe(ref to, (nuint)i) + (Vector256.LoadUnsafe(ref from, (nuint)i) * scale)).StoreUnsafe(
                ref to,
                (nuint)i
            );
        }

        for (; i < x.Length; i++)
        {
            target[i] += x[i] * scale;
        }
    }

    /// <summary>Multiplies every entry by <paramref name="scale"/>.</summary>
    public static void Scale(Span<double> x, double scale)
    {
        foreach (ref var value in x)
        {
            value *= scale;
        }
    }

    /// <summary>
    /// The sum of the entries, compensated so that it does not drift over millions of them (Neumaier 1974).
    /// </summary>
    public static double Sum(ReadOnlySpan<double> x)
    {
        double sum = 0,
            lost = 0;
        foreach (var value in x)
        {
            var next = sum + value;
            lost += Math.Abs(sum) >= Math.Abs(value) ? sum - next + value : value - next + sum;
            sum = next;
        }

        return sum + lost;
    }

    /// <summary>
    /// Takes from <paramref name="x"/> its parts along orthonormal vectors, and returns the length of what is left.
    /// </summary>
    /// <param name="x">The vector.</param>
    /// <param name="basis">The orthonormal vectors.</param>
    /// <param name="parts">Gains the size of each part, unless it is empty.</param>
    public static double Orthogonalise(Span<double> x, ReadOnlySpan<double[]> basis, Span<double> parts = default)
    {
        // A second pass removes what rounding left behind when x lay close to the span of the basis.
        for (var pass = 0; pass < 2; pass++)
        {
            for (var k = 0; k < basis.Length; k++)
            {
                var part = Dot(x, basis[k]);
                AddScaled(x, -part, basis[k]);
                if (!parts.IsEmpty)
                {
                    parts[k] += part;
                }
            }
        }

        return Math.Sqrt(Dot(x, x));
    }

    /// <summary>Makes <paramref name="count"/> vectors of zeros.</summary>
    public static double[][] Zeros(int count, int length)
    {
        var vectors = new double[count][];
        for (var k = 0; k < count; k++)
        {
            vectors[k] = new double[length];
        }

        return vectors;
    }
}
