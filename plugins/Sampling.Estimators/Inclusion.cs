namespace Sampling.Estimators;

/// <summary>What a list of inclusion probabilities says about a design, allowing for rounding.</summary>
internal static class Inclusion
{
    private const double Tolerance = 1e-12;

    public static bool IsCertain(double probability) => probability >= 1 - Tolerance;

    public static bool AreEqual(ImmutableArray<double> probabilities)
    {
        foreach (var probability in probabilities)
        {
            if (Math.Abs(probability - probabilities[0]) > 1000 * Tolerance * probabilities[0])
            {
                return false;
            }
        }

        return true;
    }
}
