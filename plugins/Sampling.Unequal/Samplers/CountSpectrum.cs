using System.Numerics;
using System.Runtime.CompilerServices;

namespace Sampling.Unequal;

/// <summary>
/// Exact probabilities about a Poisson sample of a given size, by Fourier inversion of the distribution of that size.
/// </summary>
/// <remarks>
/// With z = exp(iθ), P(size = n) is the mean of z⁻ⁿ Π(q + pz) over the M-th roots of unity, plus the chances of sizes
/// n ± M, n ± 2M and so on. Bernstein's inequality puts those below 1e-17 once M is about nine standard deviations, and
/// the product dies so fast in θ that a few dozen roots at most matter, whatever N and n. So a pass costs O(N), where
/// the usual recursions cost O(Nn) and lose digits. The mean size must be within a unit or two of n.
/// </remarks>
internal sealed class CountSpectrum
{
    private const double Digits = 40;

    /// <param name="odds">Each unit's p / q.</param>
    /// <param name="size">The size n.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CountSpectrum(ReadOnlySpan<double> odds, int size)
    {
        foreach (var value in odds)
        {
            SizeVariance += value / (1 + value) / (1 + value);
        }

        // An odd M keeps z from −1, where the factor of a unit with p = 1/2 would vanish.
        var period =
            Math.Min(
                odds.Length + 1,
                (int)(4 + (Digits / 3) + Math.Sqrt((Digits * Digits / 9) + (2 * Digits * SizeVariance)))
            ) | 1;

        // |Π| ≤ exp(−variance · (1 − cos θ)), and a joint probability leaves out up to three factors.
        var count = 1;
        while (2 * count < period && (SizeVariance - 0.75) * (1 - double.CosPi(2.0 * count / period)) < Digits)
        {
            count++;
        }

        Complex[] roots = new Complex[count],
            weights = new Complex[count];
        for (var t = 0; t < count; t++)
        {
            roots[t] = Root(t, period);

            // Each root but the first also stands for its conjugate.
            weights[t] = Root(-(long)t * size % period, period) * (t == 0 ? 1.0 : 2.0) / period;
        }

        foreach (var value in odds)
        {
            double q = 1 / (1 + value),
                p = value * q;
            for (var t = 1; t < weights.Length; t++)
            {
                weights[t] *= new Complex(q + (p * roots[t].Real), p * roots[t].Imaginary);
            }
        }

        (Roots, Weights) = (roots, weights);
    }

    public double SizeVariance { get; }

    public Complex[] Roots { get; }

    /// <summary>One term for each root. Their real parts sum to P(size = n).</summary>
    public Complex[] Weights { get; }

    /// <summary>pz / (q + pz): a term times this is the term of the samples that hold the unit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Inside(double odds, Complex root)
    {
        double real = odds + root.Real,
            scale = odds / ((real * real) + (root.Imaginary * root.Imaginary));
        return new(scale * real, scale * root.Imaginary);
    }

    /// <summary>The chances that the other units give a size of n − 1 and of n, both times the unit's q.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double OneShort, double Full) Without(double odds)
    {
        double oneShort = 0,
            full = 0;
        for (var t = 0; t < Roots.Length; t++)
        {
            double real = 1 + (odds * Roots[t].Real),
                imaginary = odds * Roots[t].Imaginary;
            var term = Weights[t] * new Complex(real, -imaginary) * (1 / ((real * real) + (imaginary * imaginary)));
            full += term.Real;
            oneShort += (term.Real * Roots[t].Real) - (term.Imaginary * Roots[t].Imaginary);
        }

        return (oneShort, full);
    }

    private static Complex Root(long power, int period) =>
        new(double.CosPi(2.0 * power / period), double.SinPi(2.0 * power / period));
}
