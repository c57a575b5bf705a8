namespace Sampling;

/// <summary>A model of how the values of two units are correlated.</summary>
[ComponentKind("correlation-model")]
public interface ICorrelationModel
{
    /// <summary>Binds the model to the units of a frame, which may be a subset with gaps in its positions.</summary>
    /// <exception cref="InputException">The model is not a valid correlation on this frame.</exception>
    ICorrelation Prepare(Frame frame);
}

/// <summary>The correlations between the units of one frame. Immutable and thread-safe.</summary>
public interface ICorrelation : ICapable
{
    /// <summary>The correlation between two units: symmetric, positive semi-definite, and 1 for a unit with itself.</summary>
    double Between(int first, int second);
}
