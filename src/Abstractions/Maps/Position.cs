namespace Sampling;

/// <summary>A place on a map.</summary>
/// <param name="X">Its easting, or its longitude.</param>
/// <param name="Y">Its northing, or its latitude.</param>
public readonly record struct Position(double X, double Y)
{
    /// <summary>What a transformation gives where it does not hold.</summary>
    public static Position Unknown => new(double.NaN, double.NaN);

    /// <summary>Whether both coordinates are finite.</summary>
    public bool IsKnown => double.IsFinite(X) && double.IsFinite(Y);
}
