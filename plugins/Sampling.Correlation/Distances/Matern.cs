using MathNet.Numerics;

namespace Sampling.Correlation;

/// <summary>
/// Matérn's correlation, in proportion to u^ν·K_ν(u) where u is the distance over the range, which runs from rough to
/// smooth.
/// </summary>
[Component("matern", Citation = "Matérn (1960)", Title = "a Matérn correlation")]
public sealed class Matern(Matern.Options options) : RangeModel("matern", options)
{
    private const double LeastSmoothness = 0.05,
        MostSmoothness = 20;
    private readonly double _nu = options.Smoothness ?? 1.5;
    private readonly double _scale =
        Math.Pow(2, 1 - (options.Smoothness ?? 1.5)) / SpecialFunctions.Gamma(options.Smoothness ?? 1.5);
    private readonly bool _fitsSmoothness = options.Smoothness is null;

    /// <param name="Range">
    /// The scale of distance, in the units of the coordinates: metres on the globe, and lags without coordinates. A
    /// candidate of fit may leave it out.
    /// </param>
    /// <param name="Nugget">
    /// The share of the variance that no two units have in common. By default it is 0, and a candidate of fit estimates
    /// it.
    /// </param>
    /// <param name="Smoothness">
    /// The order ν, where 0.5 is the exponential model. By default it is 1.5, and a candidate of fit estimates it.
    /// </param>
    public sealed record Options(
        double? Range = null,
        [Range(0.0, 1.0)] double? Nugget = null,
        [Range(LeastSmoothness, MostSmoothness)] double? Smoothness = null
    ) : RangeOptions(Range, Nugget);

    protected override bool IsSmooth => _nu > 0.5;

    public override IReadOnlyList<FreeParameter> FreeParameters(Frame frame) =>
        _fitsSmoothness
            ? [.. base.FreeParameters(frame), new("smoothness", 0.1, 10, 1, Logarithmic: true)]
            : base.FreeParameters(frame);

    protected override double Shape(double distance) =>
        (distance, _nu) switch
        {
            (0, _) or (< 1e-9, >= 1) => 1,
            (> 600, _) => 0,
            (_, 0.5) => Math.Exp(-distance),
            (_, 1.5) => (1 + distance) * Math.Exp(-distance),
            (_, 2.5) => (1 + distance + (distance * distance / 3)) * Math.Exp(-distance),
            _ => Math.Min(1, _scale * Math.Pow(distance, _nu) * SpecialFunctions.BesselK(_nu, distance)),
        };

    protected override RangeModel With(RangeOptions fitted, Queue<double> values, Dictionary<string, object> written)
    {
        var smoothness = _fitsSmoothness ? values.Dequeue() : _nu;
        written["smoothness"] = smoothness;
        return new Matern(new(fitted.Range, fitted.Nugget, smoothness));
    }
}
