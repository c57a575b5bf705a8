namespace Sampling.Correlation;

/// <summary>A correlation that falls in a straight line to zero at the range, for units along a line.</summary>
[Component("linear", Title = "a linear correlation")]
public sealed class Linear(RangeOptions options) : RangeModel("linear", options)
{
    protected override int Dimensions => 1;

    protected override double Shape(double distance) => Math.Max(0, 1 - distance);

    protected override RangeModel With(RangeOptions fitted, Queue<double> values, Dictionary<string, object> written) =>
        new Linear(fitted);
}
