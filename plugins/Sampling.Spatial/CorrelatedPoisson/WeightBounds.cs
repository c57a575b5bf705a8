using System.Runtime.Intrinsics;

namespace Sampling.Spatial;

/// <summary>The weights that one unit may give to others (Grafström 2012, eq. 4).</summary>
/// <remarks>
/// Upper bounds are rounded to multiples of 2^−50, by adding and subtracting 4. Sums of them below 8 are then exact, so
/// they do not depend on the order of the terms or on the width of a vector.
/// </remarks>
/// <param name="own">The current probability of the unit being decided.</param>
internal readonly struct WeightBounds(double own)
{
    public double PerFall { get; } = 1 / (1 - own);

    public double PerRise { get; } = 1 / own;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Upper(double other) => double.MinNative(other * PerFall, (1 - other) * PerRise) + 4 - 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Upper(
        Vector256<double> others,
        Vector256<double> perFall,
        Vector256<double> perRise
    ) =>
        Vector256.MinNative(others * perFall, (Vector256<double>.One - others) * perRise)
        + Vector256.Create(4.0)
        - Vector256.Create(4.0);

    public double Lower(double other) => -Math.Min((1 - other) * PerFall, other * PerRise);
}
