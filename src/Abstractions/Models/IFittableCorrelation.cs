namespace Sampling;

/// <summary>
/// A correlation model whose parameters <c>fit</c> can estimate. One without it is judged as it stands.
/// </summary>
public interface IFittableCorrelation
{
    /// <summary>
    /// The parameters that the config left out, in the order that <see cref="WithValues"/> takes them.
    /// </summary>
    /// <param name="frame">The units with data, from which a parameter may take its scale.</param>
    IReadOnlyList<FreeParameter> FreeParameters(Frame frame);

    /// <summary>The model with a value for each free parameter, within its bounds.</summary>
    FittedCorrelation WithValues(IReadOnlyList<double> values);
}

/// <summary>A parameter to estimate.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Lower">The least value to try.</param>
/// <param name="Upper">The greatest value to try.</param>
/// <param name="Start">A likely value. The search also starts from others.</param>
/// <param name="Logarithmic">
/// Whether to search by ratios rather than differences, as suits a range. The bounds must then be positive.
/// </param>
public sealed record FreeParameter(string Name, double Lower, double Upper, double Start, bool Logarithmic = false);

/// <summary>A correlation model with all its parameters set.</summary>
/// <param name="Model">The model.</param>
/// <param name="Options">
/// The options to add to the candidate's own so that a config gives this model, each a number or a list of numbers.
/// </param>
public sealed record FittedCorrelation(ICorrelationModel Model, IReadOnlyDictionary<string, object> Options);
