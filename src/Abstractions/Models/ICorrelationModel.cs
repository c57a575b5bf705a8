namespace Sampling;

/// <summary>A model of how the values of two units are correlated.</summary>
/// <remarks>It may also implement <see cref="IFittableCorrelation"/>.</remarks>
[ComponentKind("correlation-model")]
public interface ICorrelationModel
{
    /// <summary>Binds the model to the units of a frame, which may be a subset with gaps in its positions.</summary>
    /// <exception cref="InputException">The model is not a valid correlation on this frame.</exception>
    ICorrelation Prepare(Frame frame);
}

/// <summary>The correlations between the units of one frame. Immutable and thread-safe.</summary>
/// <remarks>
/// It may offer <see cref="IBlockCorrelation"/>, <see cref="IMarkovCorrelation"/> and
/// <see cref="IStationaryCorrelation"/>. They change no result, and let large frames be handled without visiting every
/// pair of units.
/// </remarks>
public interface ICorrelation : ICapable
{
    /// <summary>
    /// The correlation between two units: symmetric, positive semi-definite, and 1 for a unit with itself.
    /// </summary>
    double Between(int first, int second);
}
