namespace Sampling.Correlation;

/// <summary>A correlation of exp(−h²/range²) at distance h, for very smooth populations.</summary>
[Component("gaussian", Title = "a Gaussian correlation")]
public sealed class Gaussian(RangeOptions options) : RangeModel("gaussian", options)
{
    protected override bool IsSmooth => true;

    protected override double Shape(double distance) => Math.Exp(-distance * distance);

    protected override RangeModel With(RangeOptions fitted, Queue<double> values, Dictionary<string, object> written) =>
        new Gaussian(fitted);
}
