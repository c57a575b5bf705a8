namespace Sampling.Weighting;

/// <summary>Changes the weights as little as it can, so that they reproduce known counts and totals.</summary>
[Component("calibrate", Citation = "Deville and Särndal (1992)", Title = "calibration")]
public sealed class Calibrate(Calibrate.Options options) : IAdjustment
{
    /// <param name="Totals">
    /// For each column, its total, or the count of each of its labels. A list of columns takes them from the frame.
    /// </param>
    /// <param name="Function">
    /// How a weight's factor follows the columns. linear can give negative weights, raking cannot, and logit stays
    /// strictly within the bounds.
    /// </param>
    /// <param name="Bounds">The least and the greatest factor by which a weight may change.</param>
    /// <param name="Units">
    /// The number of units in the population, where no counts give it. With totals from the frame it is N.
    /// </param>
    public sealed record Options(
        IReadOnlyDictionary<string, KnownTotal?> Totals,
        CalibrationFunction Function = CalibrationFunction.Linear,
        IReadOnlyList<double>? Bounds = null,
        [Range(double.Epsilon, double.MaxValue)] double? Units = null
    ) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
            KnownTotal.Faults(Totals).Concat(Distance.Faults(Function, Bounds));
    }

    public IPreparedAdjustment Prepare(AdjustmentContext context) =>
        new Calibration(
            new Margins(context, options.Totals, options.Units, prefersCounts: false),
            new Distance(options.Function, options.Bounds)
        );
}
