namespace Sampling.Correlation;

/// <summary>First-order autoregression along the list: the correlation at lag h is phi to the power h.</summary>
[Component("ar1", Citation = "Blight (1973)", Title = "a first-order autoregression")]
public sealed class Ar1(Ar1.Options options) : ICorrelationModel, IFittableCorrelation
{
    /// <param name="Phi">
    /// The correlation between neighbours, strictly between −1 and 1. A candidate of fit may leave it out.
    /// </param>
    public sealed record Options(double? Phi = null) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (Phi is <= -1 or >= 1)
            {
                yield return new(
                    FormattableString.Invariant(
                        $"phi = {Phi} is not stationary. It must lie strictly between -1 and 1."
                    ),
                    [nameof(Phi)]
                );
            }
        }
    }

    public ICorrelation Prepare(Frame frame)
    {
        var phi = options.Phi ?? throw Unset.Parameter("ar1", "phi");
        return new LagCorrelation(frame, lag => Math.Pow(phi, lag)) { IsGeometric = true };
    }

    public IReadOnlyList<FreeParameter> FreeParameters(Frame frame) =>
        options.Phi is null ? [new("phi", -0.9999, 0.9999, 0.3)] : [];

    public FittedCorrelation WithValues(IReadOnlyList<double> values)
    {
        var phi = options.Phi ?? values[0];
        return new(new Ar1(new(phi)), new Dictionary<string, object> { ["phi"] = phi });
    }
}
