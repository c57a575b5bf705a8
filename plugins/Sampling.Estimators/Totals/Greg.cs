namespace Sampling.Estimators;

/// <summary>
/// The general regression estimator, which calibrates the design weights to the known totals of auxiliary columns and
/// categories.
/// </summary>
[Component(
    "greg",
    Aliases = ["regression"],
    Variants = [
        "on: $proxies",
        "on: $columns, variance-size: $column",
        "on: $columns, categories: [$label]",
        "categories: [$label]",
    ],
    Citation = "Särndal, Swensson and Wretman (1992)",
    Title = "the generalised regression estimator"
)]
public sealed class Greg(Greg.Options options) : IEstimator
{
    private const int MostTerms = 1000;

    /// <param name="On">Numeric columns whose totals the weights must reproduce.</param>
    /// <param name="Categories">
    /// Text columns whose counts the weights must reproduce. One alone gives post-stratification.
    /// </param>
    /// <param name="Intercept">Whether the weights must also sum to N.</param>
    /// <param name="VarianceSize">
    /// A positive column to which the variance about the regression is proportional; by default it is constant.
    /// </param>
    public sealed record Options(
        [Column] IReadOnlyList<string>? On = null,
        [Column(Text = true)] IReadOnlyList<string>? Categories = null,
        bool Intercept = true,
        [Column] string? VarianceSize = null
    ) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (On is not { Count: > 0 } && Categories is not { Count: > 0 })
            {
                yield return new("'greg' needs auxiliary variables. Give `on`, `categories` or both.");
            }
        }
    }

    public IPreparedEstimator Prepare(EstimationContext context)
    {
        var frame = context.Frame;
        var design = new DesignWeights(context.RequireExpectedCounts(), context);
        List<CalibrationTerm> terms = options.Intercept ? [new("the intercept", _ => 1, frame.Size)] : [];
        terms.AddRange((options.Categories ?? []).SelectMany(column => Indicators(frame, column)));
        terms.AddRange((options.On ?? []).Select(column => Numeric(frame, column)));
        return new Calibration(
            design,
            terms,
            options.VarianceSize is null ? null : Variances(frame, options.VarianceSize)
        );
    }

    // Beside an intercept a shift changes nothing, and centring keeps a large offset from costing digits.
    private CalibrationTerm Numeric(Frame frame, string column)
    {
        var values = frame.Numbers(column);
        var centre = options.Intercept ? values.Average() : 0;
        return new(
            $"column '{column}'",
            unit => values[unit] - centre,
            frame.Amounts([.. values.Select(value => value - centre)]).Sum()
        );
    }

    private static IEnumerable<CalibrationTerm> Indicators(Frame frame, string column)
    {
        var labels = Labelling.Of(frame.Text(column));
        var counts = Enumerable
            .Range(0, frame.Count)
            .AggregateBy(unit => labels.Codes[unit], 0.0, (size, unit) => size + (frame.Measures?[unit] ?? 1))
            .ToList();
        if (counts.Count > MostTerms)
        {
            throw new NotApplicableException(
                $"column '{column}' has {counts.Count} categories, and the limit is {MostTerms}. "
                    + "Merge some, or list it under `on` if it is numeric."
            );
        }

        return counts.Select(level => new CalibrationTerm(
            $"category '{labels.Labels[level.Key]}' of '{column}'",
            unit => labels.Codes[unit] == level.Key ? 1 : 0,
            level.Value
        ));
    }

    private static ImmutableArray<double> Variances(Frame frame, string column)
    {
        var values = frame.Numbers(column);
        for (var unit = 0; unit < values.Length; unit++)
        {
            if (values[unit] <= 0)
            {
                throw new InputException(
                    $"unit '{frame.Id(unit)}' needs a positive value in column '{column}', since its variance "
                        + "is proportional to it.",
                    frame.Locate(unit)
                );
            }
        }

        return values;
    }
}
