using System.Numerics;

namespace Sampling.Numerics;

/// <summary>A symmetric Toeplitz matrix set in a circulant one, which the Fourier transform makes diagonal.</summary>
/// <remarks>
/// The forward transform leaves frequencies in bit-reversed order and the inverse takes them so, which saves both
/// permutations. The real and imaginary parts carry two real vectors at once. It uses one thread.
/// </remarks>
internal sealed class Circulant
{
    private readonly double[] _spectrum;
    private readonly Complex[] _roots;

    /// <param name="lags">The entry at each lag from 0. Later lags are zero.</param>
    /// <param name="span">The order of the Toeplitz matrix.</param>
    public Circulant(ReadOnlySpan<double> lags, int span)
    {
        var size = SizeFor(lags.Length, span);
        _roots = new Complex[size / 2];
        for (var k = 0; k < _roots.Length; k++)
        {
            var (sin, cos) = double.SinCosPi(-2.0 * k / size);
            _roots[k] = new(cos, sin);
        }

        // Lags past the matrix are free. Holding the last value keeps a convex correlation convex, and so definite.
        var row = new Complex[size];
        row.AsSpan().Fill(lags.Length == span ? lags[^1] : 0);
        for (var lag = 0; lag < lags.Length; lag++)
        {
            row[lag] = lags[lag];
            row[(size - lag) % size] = lags[lag];
        }

        Forward(row);
        _spectrum = Array.ConvertAll(row, value => value.Real / size);
        IsDefinite = _spectrum.Sum(value => Math.Min(value, 0)) > -1e-9;
    }

    /// <summary>Whether no eigenvalue is negative beyond rounding, so that <see cref="Draw"/> is exact.</summary>
    public bool IsDefinite { get; }

    public int Size => _spectrum.Length;

    public static int SizeFor(int lags, int span) => (int)BitOperations.RoundUpToPowerOf2((uint)(span + lags));

    public void Multiply(Span<Complex> x)
    {
        Forward(x);
        for (var k = 0; k < x.Length; k++)
        {
            x[k] *= _spectrum[k];
        }

        Inverse(x);
    }

    /// <summary>Gaussian noise whose real part has this matrix as its covariance (Wood and Chan 1994).</summary>
    public Complex[] Draw(RandomSource random)
    {
        var x = Array.ConvertAll(_spectrum, value =>
            new Complex(random.NextGaussian(), random.NextGaussian()) * Math.Sqrt(Math.Max(value, 0))
        );
        Inverse(x);
        return x;
    }

    // Recursion keeps each half in the cache once it is small enough.
    private void Forward(Span<Complex> x)
    {
        int half = x.Length / 2,
            stride = _roots.Length / half;
        Span<Complex> low = x[..half],
            high = x[half..];
        for (var k = 0; k < low.Length; k++)
        {
            (low[k], high[k]) = (low[k] + high[k], (low[k] - high[k]) * _roots[k * stride]);
        }

        if (half > 1)
        {
            Forward(low);
            Forward(high);
        }
    }

    private void Inverse(Span<Complex> x)
    {
        int half = x.Length / 2,
            stride = _roots.Length / half;
        Span<Complex> low = x[..half],
            high = x[half..];
        if (half > 1)
        {
            Inverse(low);
            Inverse(high);
        }

        for (var k = 0; k < low.Length; k++)
        {
            var turned = high[k] * Complex.Conjugate(_roots[k * stride]);
            (low[k], high[k]) = (low[k] + turned, low[k] - turned);
        }
    }
}
