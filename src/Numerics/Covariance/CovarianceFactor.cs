namespace Sampling.Numerics;

/// <summary>A square root of the covariance matrix of some units of a frame.</summary>
public sealed class CovarianceFactor : SquareRoot
{
    /// <summary>The smallest eigenvalue of the correlation matrix that counts as safely above zero.</summary>
    public const double LeastRidge = 1e-10;

    private readonly SquareRoot _root;
    private readonly double[] _deviations;

    internal CovarianceFactor(int[] units, CorrelationMatrix correlations, double[] deviations)
    {
        (_root, Ridge) = correlations.Factor();
        (Units, _deviations) = (units.Freeze(), deviations);
    }

    /// <summary>The units, distinct and ascending.</summary>
    public ImmutableArray<int> Units { get; }

    /// <summary>
    /// The share by which each variance was raised because the matrix is singular or nearly so; usually zero.
    /// </summary>
    public double Ridge { get; }

    /// <inheritdoc/>
    public override double LogDeterminant => _root.LogDeterminant + (2 * _deviations.Sum(Math.Log));

    /// <inheritdoc/>
    public override void Colour(Span<double> x)
    {
        _root.Colour(x);
        Rescale(x, inverse: false);
    }

    /// <inheritdoc/>
    public override void Whiten(Span<double> x)
    {
        Rescale(x, inverse: true);
        _root.Whiten(x);
    }

    /// <inheritdoc/>
    public override void WhitenTransposed(Span<double> x)
    {
        _root.WhitenTransposed(x);
        Rescale(x, inverse: true);
    }

    private void Rescale(Span<double> x, bool inverse)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, _deviations.Length);
        for (var i = 0; i < x.Length; i++)
        {
            x[i] = inverse ? x[i] / _deviations[i] : x[i] * _deviations[i];
        }
    }
}
