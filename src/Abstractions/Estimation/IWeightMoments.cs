namespace Sampling;

/// <summary>
/// A linear estimator that knows how its weights vary over the samples of its design, which is all that its exact error
/// needs.
/// </summary>
/// <remarks>A unit's weight is the sum of the weights of its rows, and zero when it is not drawn.</remarks>
public interface IWeightMoments
{
    /// <summary>The expected weight of a unit.</summary>
    double ExpectedWeight(int unit);

    /// <summary>The expected product of two units' weights; the expected square if they are one unit.</summary>
    double ExpectedWeightProduct(int first, int second);
}
