using Sampling.Numerics;

namespace Sampling.ModelBased;

/// <summary>Looks for a combination of units to which a correlation model gives a negative variance.</summary>
/// <remarks>The matrix of a sample can be sound where the frame's is not, and the stated error is then too small.</remarks>
internal static class Definiteness
{
    private const int MostWhole = 1000,
        InPart = 500;

    // The greatest ridge with which a sample's matrix is still factored.
    private const double Rounding = 1e-6;

    /// <summary>Whether the frame's matrix has a negative eigenvalue, as far as a small frame or two parts show.</summary>
    public static bool Fails(Superpopulation model)
    {
        var correlation = model.Correlation;
        if (correlation.As<IMarkovCorrelation>() is not null || correlation.As<IBlockCorrelation>() is not null)
        {
            // These are factored in closed form, which refuses what is not valid.
            return false;
        }

        bool FailsAmong(int[] units) =>
            Cholesky.Factor(
                Cholesky.Triangle(units.Length, (i, j) =>
                    i == j ? 1 + Rounding : correlation.Between(units[i], units[j])
                )
            )
                is null;

        return Parts(model.Frame).Any(FailsAmong);
    }

    // A short range shows among close neighbours, and a long one among units from all over the frame.
    private static IEnumerable<int[]> Parts(Frame frame)
    {
        var all = Enumerable.Range(0, frame.Count);
        if (frame.Count <= MostWhole)
        {
            yield return [.. all];
            yield break;
        }

        var space = frame.Space;
        yield return [.. all.OrderBy(unit => space.Between(frame.Count / 2, unit)).Take(InPart)];
        yield return new RandomSource(0, "definiteness").Choose(frame.Count, InPart);
    }
}
