namespace Sampling.Correlation;

/// <summary>A slowly fading correlation along the list: tanh(h^−power) at lag h.</summary>
[Component("tanh", Citation = "Naidoo (2013)")]
public sealed class HyperbolicTangent(HyperbolicTangent.Options options) : ICorrelationModel, IFittableCorrelation
{
    // Up to this power the sequence is convex, and so positive definite by Pólya's criterion.
    private const double Weakest = 0.01,
        Strongest = 0.78,
        Usual = 0.6;

    /// <param name="Power">
    /// How fast the correlation fades. By default it is 0.6, and a candidate of fit estimates it.
    /// </param>
    public sealed record Options([Range(Weakest, Strongest)] double? Power = null);

    public ICorrelation Prepare(Frame frame) =>
        new LagCorrelation(frame, lag => Math.Tanh(Math.Pow(lag, -(options.Power ?? Usual))));

    public IReadOnlyList<FreeParameter> FreeParameters(Frame frame) =>
        options.Power is null ? [new("power", Weakest, Strongest, Usual)] : [];

    public FittedCorrelation WithValues(IReadOnlyList<double> values)
    {
        var power = options.Power ?? values[0];
        return new(new HyperbolicTangent(new(power)), new Dictionary<string, object> { ["power"] = power });
    }
}
