namespace Sampling.Correlation;

/// <summary>A slowly fading correlation along the list: tanh(h^−power) at lag h.</summary>
[Component("tanh", Citation = "Fisher and Mackenzie (1922)", Title = "a hyperbolic-tangent correlation")]
public sealed class HyperbolicTangent(HyperbolicTangent.Options options) : ICorrelationModel, IFittableCorrelation
{
    // Up to this power the sequence is convex, and so positive definite by Pólya's criterion.
    private const double LeastPower = 0.01,
        MostPower = 0.78,
        DefaultPower = 0.6;

    /// <param name="Power">
    /// How fast the correlation fades. By default it is 0.6, and a candidate of fit estimates it.
    /// </param>
    public sealed record Options([Range(LeastPower, MostPower)] double? Power = null);

    public ICorrelation Prepare(Frame frame) =>
        new LagCorrelation(frame, lag => Math.Tanh(Math.Pow(lag, -(options.Power ?? DefaultPower))));

    public IReadOnlyList<FreeParameter> FreeParameters(Frame frame) =>
        options.Power is null ? [new("power", LeastPower, MostPower, DefaultPower)] : [];

    public FittedCorrelation WithValues(IReadOnlyList<double> values)
    {
        var power = options.Power ?? values[0];
        return new(new HyperbolicTangent(new(power)), new Dictionary<string, object> { ["power"] = power });
    }
}
