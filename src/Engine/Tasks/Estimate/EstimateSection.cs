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
/// <param name="Breakdowns">Further ways to make domains, each on its own: a column, or a list of columns to cross.</param>
/// <param name="Differences">Pairs of domains. The first's estimates less the second's go to <c>differences.csv</c>.</param>
/// <param name="Where">The subpopulation that all the estimates are for, as a condition on each of some columns.</param>
/// <param name="Status">What became of each sampled unit: measured, ineligible or non-response.</param>
/// <param name="Reserves">Whether reserve units that have a value or a status in the observations join the sample.</param>
/// <param name="Listed">A last stage that was listed and drawn in the field, such as households within villages.</param>
/// <param name="MissingCodes">Codes such as -9999 that stand for a missing value in the observed columns.</param>
/// <param name="BelowLimit">What stands for a value below a detection limit, such as <c>&lt;0.5</c>.</param>
/// <param name="Export">The programs to write replicate weights for, with a script that declares them.</param>
internal sealed record EstimateSection(
    Located<IReadOnlyList<VariableSection>> Variables,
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
    [Formerly("false")] bool ReadUnits = true,
    Located<IReadOnlyList<IReadOnlyList<string>>>? Breakdowns = null,
    Located<IReadOnlyList<DifferenceSection>>? Differences = null,
    IReadOnlyDictionary<string, ConditionSection>? Where = null,
    StatusSection? Status = null,
    [Formerly("ignore")] ReserveRule Reserves = ReserveRule.Use,
    ListedSection? Listed = null,
    IReadOnlyList<string>? MissingCodes = null,
    LimitSection? BelowLimit = null,
    IReadOnlyList<ExportTarget>? Export = null
) : IValidatableObject
{
    public bool ListsResponseStep => Weighting?.Any(step => step.Value.IsForNonResponse) ?? false;

    /// <summary>Whether the config says what to do about a measured unit without a value.</summary>
    public bool AllowsMissingValues =>
        Missing?.Method is MissingValues.Reweight or MissingValues.Omit || ListsResponseStep;

    /// <summary>Each way to make domains, with its place in the config.</summary>
    public IEnumerable<Breakdown> AllBreakdowns =>
        (Breakdowns?.Value ?? [])
            .Select(columns => new Breakdown(columns, Breakdowns!.Place))
            .Prepend(new(By?.Value ?? [], By?.Place))
            .Where(breakdown => breakdown.Columns.Count > 0)
            .DistinctBy(breakdown => string.Join('/', breakdown.Columns));

    public IEnumerable<string> DomainColumns => AllBreakdowns.SelectMany(breakdown => breakdown.Columns).Distinct();

    /// <summary>The columns that may be read as numbers.</summary>
    public IEnumerable<string> MeasuredColumns =>
        Variables
            .Value.Select(variable => variable.Name)
            .Where(name => !IsCategorical(name))
            .Concat(Statistics.SelectMany(statistic => statistic.Value.Columns))
            .Concat(Listed is null ? [] : [Listed.Count]);

    /// <summary>The columns that sort the units into groups.</summary>
    public IEnumerable<string> LabelColumns =>
        DomainColumns
            .Concat(
                Variables.Value.Select(variable => variable.Where).Append(Where).SelectMany(where => where?.Keys ?? [])
            )
            .Concat(Missing?.Classes ?? [])
            .Concat(Status is null ? [] : [Status.Column])
            .Distinct();

    public bool IsCategorical(string variable) =>
        Categorical?.Contains(variable, StringComparer.OrdinalIgnoreCase) ?? false;

    /// <summary>Tells whether a row has a value of any variable.</summary>
    /// <param name="columnOf">The column of a name.</param>
    public Func<int, bool> HasValue(Func<string, FieldColumn> columnOf)
    {
        var columns = Variables
            .Value.Where(variable => variable.Name != Status?.Column)
            .Select(variable =>
                (Cells: columnOf(variable.Name), Codes: new MissingCodes(variable.MissingCodes ?? MissingCodes))
            )
            .ToList();
        return row => columns.Exists(column => !column.Codes.IsMissing(column.Cells, row));
    }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        List<string> names = [.. Variables.Value.Select(variable => variable.Name)];
        foreach (var name in (Categorical ?? []).Except(names, StringComparer.OrdinalIgnoreCase))
        {
            yield return new(
                $"'{name}' is not among the `variables`. {Spelling.Suggest(name, names)}",
                [nameof(Categorical)]
            );
        }

        foreach (
            var twice in Variables
                .Value.Distinct()
                .GroupBy(variable => variable.Shown)
                .Where(namesakes => namesakes.Count() > 1)
        )
        {
            yield return new(
                $"two variables would be shown as '{twice.Key}'. Give one a `label`.",
                [nameof(Variables)]
            );
        }

        if (names.Count == 0)
        {
            yield return new("`variables` names no column.", [nameof(Variables)]);
        }

        if (Listed is not null && Observations is null)
        {
            yield return new(
                "`listed` needs a file under `observations`, with a row for each unit that was drawn in the field.",
                [nameof(Listed)]
            );
        }

        if (Missing?.Classes is not null && ListsResponseStep)
        {
            yield return new(
                "`weighting` has its own step for non-response, so give the `classes` there.",
                [nameof(Missing)]
            );
        }
    }
}

/// <summary>Columns whose values make domains, and where the config names them.</summary>
internal sealed record Breakdown(IReadOnlyList<string> Columns, string? Place);
