namespace Sampling.Correlation;

/// <summary>A correlation of exp(−h/range) at distance h.</summary>
[Component("exponential", Title = "an exponential correlation")]
public sealed class Exponential(RangeOptions options) : RangeModel("exponential", options)
{
    protected override double Shape(double distance) => Math.Exp(-distance);

    protected override RangeModel With(RangeOptions fitted, Queue<double> values, Dictionary<string, object> written) =>
        new Exponential(fitted);
}
