using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sampling.Numerics;

/// <summary>
/// The Cholesky factor of a Toeplitz matrix, held as its partial correlations alone (Schur's algorithm).
/// </summary>
/// <remarks>
/// Each use takes n² steps and memory for n numbers. Whitening is the lattice filter, whose stages are their own
/// transposes.
/// </remarks>
internal sealed class SchurFactor(double[] lags, double[] partials, double[] spreads) : SquareRoot
{
    public override double LogDeterminant => 2 * spreads.Sum(Math.Log);

    /// <summary>The factor of the matrix with this first row. Null if it is not positive definite.</summary>
    public static SchurFactor? Factor(double[] lags)
    {
        double[] forward = [.. lags],
            backward = [.. lags],
            partials = new double[lags.Length],
            spreads = new double[lags.Length];
        for (var stage = 0; stage < lags.Length; stage++)
        {
            partials[stage] = stage > 0 && Math.Abs(forward[stage]) > 1e-30 ? forward[stage] / backward[0] : 0;
            LatticeStage(forward.AsSpan(stage), backward, partials[stage]);
            if (!(backward[0] > 0))
            {
                return null;
            }

            spreads[stage] = Math.Sqrt(backward[0]);
        }

        return new(lags, partials, spreads);
    }

    public override void Colour(Span<double> x)
    {
        double[] forward = [.. lags],
            backward = [.. lags],
            noise = [.. x];
        x.Clear();
        for (var stage = 0; stage < x.Length; stage++)
        {
            LatticeStage(forward.AsSpan(stage), backward, partials[stage]);
            Vectors.AddScaled(x[stage..], noise[stage] / spreads[stage], backward.AsSpan(0, x.Length - stage));
        }
    }

    public override void Whiten(Span<double> x)
    {
        double[] backward = [.. x];
        for (var stage = 0; stage < x.Length; stage++)
        {
            LatticeStage(x[stage..], backward, partials[stage]);
            x[stage] /= spreads[stage];
        }
    }

    public override void WhitenTransposed(Span<double> x)
    {
        var backward = new double[x.Length];
        for (var stage = x.Length - 1; stage >= 0; stage--)
        {
            x[stage] /= spreads[stage];
            LatticeStage(x[stage..], backward, partials[stage]);
        }

        Vectors.AddScaled(x, 1, backward);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void LatticeStage(Span<double> forward, Span<double> backward, double partial)
    {
        if (partial == 0)
        {
            return;
        }

        var k = 0;
        for (; k + 4 <= forward.Length; k += 4)
        {
            Vector256<double> ahead = Vector256.Create<double>(forward[k..]),
                behind = Vector256.Create<double>(backward[k..]);
            (ahead - (behind * partial)).CopyTo(forward[k..]);
            (behind - (ahead * partial)).CopyTo(backward[k..]);
        }

        for (; k < forward.Length; k++)
        {
            (forward[k], backward[k]) = (forward[k] - (backward[k] * partial), backward[k] - (forward[k] * partial));
        }
    }
}
