using MathNet.Numerics.LinearAlgebra;

namespace Sampling.Correlation;

/// <summary>The theory of an autoregressive moving average.</summary>
internal static class ArmaProcess
{
    /// <summary>
    /// Runs the Durbin–Levinson recursion backwards: a model is stationary if every partial autocorrelation is inside
    /// (−1, 1).
    /// </summary>
    public static bool IsStationary(IReadOnlyList<double> ar)
    {
        for (double[] a = [.. ar]; a.Length > 0; )
        {
            var (partial, longer) = (a[^1], a);
            if (!(Math.Abs(partial) < 1 - 1e-12))
            {
                return false;
            }

            a =
            [
                .. Enumerable
                    .Range(0, a.Length - 1)
                    .Select(k => (longer[k] + (partial * longer[^(k + 2)])) / (1 - (partial * partial))),
            ];
        }

        return true;
    }

    public static double[] FromPartial(IEnumerable<double> partials) =>
        partials.Aggregate(Array.Empty<double>(), (a, partial) =>
            [.. a.Select((value, k) => value - (partial * a[^(k + 1)])), partial]
        );

    /// <summary>
    /// The correlations from lag 0, until there are <paramref name="count"/> or all later ones are negligible.
    /// </summary>
    public static List<double> Autocorrelations(IReadOnlyList<double> ar, IReadOnlyList<double> ma, int count)
    {
        double[] theta = [1, .. ma],
            psi = [.. theta];
        for (var j = 1; j < psi.Length; j++)
        {
            psi[j] += Enumerable.Range(1, Math.Min(j, ar.Count)).Sum(k => ar[k - 1] * psi[j - k]);
        }

        // γ(h) − Σ ar(k) γ(h − k) is the covariance of the moving average with the value h steps earlier.
        double Forcing(int lag) => lag < theta.Length ? theta.Skip(lag).Zip(psi, (a, b) => a * b).Sum() : 0;
        var system = Matrix<double>.Build.DenseIdentity(ar.Count + 1);
        for (var lag = 0; lag <= ar.Count; lag++)
        {
            for (var k = 1; k <= ar.Count; k++)
            {
                system[lag, Math.Abs(lag - k)] -= ar[k - 1];
            }
        }

        var first = system.LU().Solve(Vector<double>.Build.Dense(ar.Count + 1, Forcing));
        if (!(first[0] > 0 && double.IsFinite(first[0])))
        {
            throw new InputException(
                "this ARMA model is too close to non-stationary for its correlations to be computed. "
                    + "Use smaller coefficients."
            );
        }

        List<double> lags = [.. first.Select(value => value / first[0])];
        for (var faint = 0; lags.Count < count && (faint <= ar.Count || lags.Count < theta.Length); )
        {
            var next = Forcing(lags.Count) / first[0];
            for (var k = 1; k <= ar.Count; k++)
            {
                next += ar[k - 1] * lags[^k];
            }

            faint = Math.Abs(next) < 1e-30 && lags.Count >= theta.Length ? faint + 1 : 0;
            lags.Add(next);
        }

        return lags;
    }
}
