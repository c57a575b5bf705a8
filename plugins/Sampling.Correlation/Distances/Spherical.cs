namespace Sampling.Correlation;

/// <summary>
/// A correlation of 1 − 1.5u + 0.5u³, where u is the distance over the range, and of zero beyond the range.
/// </summary>
[Component("spherical", Title = "a spherical correlation")]
public sealed class Spherical(RangeOptions options) : RangeModel("spherical", options)
{
    protected override int Dimensions => 3;

    protected override double Shape(double distance) =>
        distance < 1 ? (1 - distance) * (1 - distance) * (1 + (distance / 2)) : 0;

    protected override RangeModel With(RangeOptions fitted, Queue<double> values, Dictionary<string, object> written) =>
        new Spherical(fitted);
}
