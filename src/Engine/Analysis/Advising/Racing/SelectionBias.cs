using MathNet.Numerics.Distributions;

namespace Sampling.Engine.Analysis.Advising.Racing;

/// <summary>How far a design's error on one column can fall below its error on columns of the same kind.</summary>
/// <remarks>
/// The error is a quadratic form y′Ay, and varies among similar columns about as χ²/ν, with ν = (tr A)² / tr A², which
/// is Satterthwaite's approximation. Systematic sampling at the interval k has ν = k − 1, so the best of many such
/// designs owes much to chance.
/// </remarks>
internal static class SelectionBias
{
    /// <summary>The most samples that are worth giving it.</summary>
    public const int Samples = 64;

    private const int Enough = 30;

    // A dozen such designs are tried, so about one study in twenty is fooled.
    private const double Risk = 0.005;

    /// <summary>
    /// The factor by which luck may have shrunk the error; 1 for a design with enough degrees of freedom.
    /// </summary>
    public static double Allowance(List<Sample> samples, ImmutableArray<double> counts)
    {
        // A is the covariance of d, each unit's weight less 1. So tr A is the mean of d·d, and tr A² that of (d·e)² for
        // independent d and e.
        var sums = samples.ConvertAll(sample => sample.Units.Sum(unit => 1 / counts[unit]));
        var weights = new double[counts.Length];
        double trace = 0,
            squares = 0;
        foreach (var (index, sample) in samples.Index())
        {
            foreach (var unit in sample.Units)
            {
                weights[unit] += 1 / counts[unit];
            }

            double Product(int other) =>
                samples[other].Units.Sum(unit => weights[unit] / counts[unit])
                - sums[index]
                - sums[other]
                + counts.Length;
            trace += Product(index) / samples.Count;
            squares +=
                Enumerable.Range(0, index).Sum(other => Math.Pow(Product(other), 2))
                / (samples.Count * (samples.Count - 1) / 2);
            Array.Clear(weights);
        }

        // No design has more than N − 1 degrees of freedom, and a census has no error.
        var freedom = Math.Max(1, trace * trace / squares);
        return trace > 1e-9 * counts.Length && freedom < Math.Min(Enough, counts.Length / 3.0)
            ? freedom / ChiSquared.InvCDF(freedom, Risk)
            : 1;
    }
}
