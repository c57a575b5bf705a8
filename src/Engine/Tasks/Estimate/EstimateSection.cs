using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Tasks.Estimate;

/// <summary>What to estimate from the sample.</summary>
/// <param name="Variables">
/// The measured columns. A text column gives the count and the proportion of each of its
/// labels.
/// </param>
/// <param name="Statistics">What to estimate of each variable.</param>
/// <param name="Rules">The rules behind the default answers. Each can be set back to that of release 1.0.</param>
/// <param name="Interval">The kind of interval.</param>
/// <param name="Observations">A file of field values, joined on the id. By default the frame's own columns.</param>
/// <param name="Sample">
/// A file of ids drawn elsewhere under <c>draw</c>. By default <c>sample.csv</c> in the output folder.
/// </param>
/// <param name="Estimator">By default the one that suits the design.</param>
/// <param name="Variance">The variance estimator. By default the one that suits the design.</param>
/// <param name="By">
/// Columns of the frame or the observations whose labels, taken together, make domains. Each gets its own estimates.
/// </param>
/// <param name="Categorical">Those of the variables whose numbers are codes, to be treated as labels.</param>
/// <param name="Missing">What to do about a sampled unit without a value. By default that is an error.</param>
/// <param name="Predictions">
/// Whether to write every unit's prediction and its mean squared error to <c>predictions.csv</c>.
/// </param>
/// <param name="Level">The confidence level of the intervals.</param>
/// <param name="Weighting">The adjustments that lead from design weights to final weights, in order.</param>
/// <param name="ReadUnits">Whether a column of cells such as 12% or 1.2 mg/kg is read as numbers, not as labels.</param>
internal sealed record EstimateSection(
    Located<IReadOnlyList<string>> Variables,
    [DefaultComponent($"[{StandardIds.TotalStatistic}, {StandardIds.MeanStatistic}]")]
    [MinLength(1)]
        IReadOnlyList<Configured<IStatistic>> Statistics,
    [DefaultComponent(StandardIds.Interval)] [Formerly(StandardIds.FormerInterval)] Configured<IInterval> Interval,
    [DefaultComponent("{}")] [Formerly(EstimationRules.FirstRelease)] EstimationRules Rules,
    TableSection? Observations = null,
    TableSection? Sample = null,
    Configured<IEstimator>? Estimator = null,
    Configured<IVarianceEstimator>? Variance = null,
    Located<IReadOnlyList<string>>? By = null,
    IReadOnlyList<string>? Categorical = null,
    MissingSection? Missing = null,
    bool Predictions = false,
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)] double Level = 0.95,
    IReadOnlyList<Configured<IAdjustment>>? Weighting = null,
    [Formerly("false")] bool ReadUnits = true
) : IValidatableObject
{
    /// <summary>Whether something may take over the weight of a unit without a value.</summary>
    public bool AllowsMissingValues => Missing?.Method == MissingValues.Reweight || Weighting is { Count: > 0 };

    public bool IsCategorical(string variable) =>
        Categorical?.Contains(variable, StringComparer.OrdinalIgnoreCase) ?? false;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        (Categorical ?? [])
            .Except(Variables.Value, StringComparer.OrdinalIgnoreCase)
            .Select(name => new ValidationResult(
                $"'{name}' is not among the `variables`. {Spelling.Suggest(name, Variables.Value)}",
                [nameof(Categorical)]
            ));
}

internal enum MissingValues
{
    Error,
    Reweight,
}

/// <summary>What to do about non-response.</summary>
/// <param name="Method">error stops and names the units; reweight passes their weight to the respondents.</param>
/// <param name="Classes">
/// Columns of the frame within whose groups response is taken to be random. By default the design's strata; <c>[]</c>
/// makes one class.
/// </param>
internal sealed record MissingSection(
    [Shorthand] MissingValues Method = MissingValues.Reweight,
    [Column(Text = true)] IReadOnlyList<string>? Classes = null
);
