namespace Sampling.Numerics;

/// <summary>
/// A factor L of a positive definite matrix L L′. Immutable and thread-safe. Each method works in place.
/// </summary>
public abstract class SquareRoot
{
    /// <summary>The logarithm of the determinant of L L′.</summary>
    public abstract double LogDeterminant { get; }

    /// <summary>Multiplies by L, which turns independent noise into noise with this covariance.</summary>
    public abstract void Colour(Span<double> x);

    /// <summary>Multiplies by the inverse of L.</summary>
    public abstract void Whiten(Span<double> x);

    /// <summary>Multiplies by the inverse of L′.</summary>
    public abstract void WhitenTransposed(Span<double> x);

    /// <summary>Multiplies by the inverse of L L′.</summary>
    public void Solve(Span<double> x)
    {
        Whiten(x);
        WhitenTransposed(x);
    }
}
