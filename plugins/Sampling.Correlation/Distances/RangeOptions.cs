namespace Sampling.Correlation;

/// <summary>The options of a correlation that fades with distance.</summary>
/// <param name="Range">
/// The scale of distance, in the units of the coordinates: metres on the globe, and lags without coordinates. A
/// candidate of fit may leave it out.
/// </param>
/// <param name="Nugget">
/// The share of the variance that no two units have in common. By default it is 0, and a candidate of fit estimates it.
/// </param>
public record RangeOptions(double? Range = null, [Range(0.0, 1.0)] double? Nugget = null) : IValidatableObject
{
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Range is <= 0)
        {
            yield return new("`range` must be greater than 0.", [nameof(Range)]);
        }
    }
}
