namespace Sampling.Correlation;

/// <summary>The error for a parameter that only a candidate of <c>fit</c> may leave out.</summary>
internal static class Unset
{
    public static InputException Parameter(string model, string option) =>
        new(
            $"the correlation model '{model}' needs `{option}`. Give it, or list the model under "
                + "`fit.candidates` to estimate it."
        );
}
