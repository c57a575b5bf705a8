namespace Sampling.Weighting;

/// <summary>
/// Multiplies the weights by a factor for each category, until they reproduce the known counts of several columns.
/// With one column it is post-stratification.
/// </summary>
[Component("rake", Aliases = ["post-stratify"], Citation = "Deming and Stephan (1940)", Title = "raking")]
public sealed class Rake(Rake.Options options) : IAdjustment
{
    /// <param name="Totals">
    /// For each column, the count of each of its labels. A list of columns takes the counts from the frame.
    /// </param>
    /// <param name="Bounds">The least and the greatest factor by which a weight may change.</param>
    public sealed record Options(IReadOnlyDictionary<string, KnownTotal?> Totals, IReadOnlyList<double>? Bounds = null)
        : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
            KnownTotal.Faults(Totals).Concat(Distance.Faults(CalibrationFunction.Raking, Bounds));
    }

    public IPreparedAdjustment Prepare(AdjustmentContext context) =>
        new Calibration(
            new Margins(context, options.Totals, units: null, prefersCounts: true),
            new Distance(CalibrationFunction.Raking, options.Bounds)
        );
}
