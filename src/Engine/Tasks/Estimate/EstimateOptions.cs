namespace Sampling.Engine.Tasks.Estimate;

internal enum MissingValues
{
    Error,
    Reweight,
    Omit,
}

/// <summary>What to do about non-response.</summary>
/// <param name="Method">
/// error stops and names the units; reweight passes their weight to the respondents; omit estimates for the units
/// that have a value, as a domain.
/// </param>
/// <param name="Classes">
/// Columns within whose groups response is taken to be random. By default the design's strata; <c>[]</c> makes one
/// class.
/// </param>
internal sealed record MissingSection(
    [Shorthand] MissingValues Method = MissingValues.Reweight,
    IReadOnlyList<string>? Classes = null
);

/// <summary>One measured column, and how to read it.</summary>
/// <param name="Name">The column.</param>
/// <param name="Where">The units that it applies to. The others need no value, and are not non-respondents.</param>
/// <param name="MissingCodes">Its own codes for a missing value, in place of the section's.</param>
/// <param name="BelowLimit">Its own rule for values below a detection limit.</param>
/// <param name="Label">Its name in the results. By default that of the column.</param>
internal sealed record VariableSection(
    [Shorthand] string Name,
    IReadOnlyDictionary<string, ConditionSection>? Where = null,
    IReadOnlyList<string>? MissingCodes = null,
    LimitSection? BelowLimit = null,
    string? Label = null
)
{
    public string Shown => Label ?? Name;
}

/// <summary>What a column must hold for a unit to belong to a subpopulation.</summary>
/// <param name="Is">One of these labels.</param>
/// <param name="Not">None of these labels.</param>
/// <param name="AtLeast">A number of at least this.</param>
/// <param name="AtMost">A number of at most this.</param>
internal sealed record ConditionSection(
    [Shorthand] [MinLength(1)] IReadOnlyList<string>? Is = null,
    [MinLength(1)] IReadOnlyList<string>? Not = null,
    double? AtLeast = null,
    double? AtMost = null
) : IValidatableObject
{
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (this is { Is: null, Not: null, AtLeast: null, AtMost: null })
        {
            yield return new("a condition is a label, a list of labels, or has `not`, `at-least` or `at-most`.");
        }
    }
}

internal enum LimitRule
{
    Zero,
    Half,
    RootTwo,
    Limit,
}

/// <summary>What stands for a value below a detection limit, such as <c>&lt;0.5</c>.</summary>
/// <param name="Rule">zero, half the limit, the limit over the root of two, or the limit itself.</param>
/// <param name="Limit">The limit of the cells that state none, such as ND.</param>
internal sealed record LimitSection(
    [Shorthand] LimitRule Rule,
    [Range(double.Epsilon, double.MaxValue)] double? Limit = null
);

/// <summary>What became of each sampled unit. Letter case does not matter in the labels.</summary>
/// <param name="Column">The column that says it.</param>
/// <param name="Ineligible">The labels of units that turned out not to belong to the population.</param>
/// <param name="NonResponse">The labels of units that belong to it, but could not be measured.</param>
/// <param name="Unknown">The labels of units that may or may not belong to it.</param>
/// <param name="Measured">The labels of measured units. By default all the others.</param>
internal sealed record StatusSection(
    string Column,
    IReadOnlyList<string>? Ineligible = null,
    IReadOnlyList<string>? NonResponse = null,
    IReadOnlyList<string>? Unknown = null,
    IReadOnlyList<string>? Measured = null
) : IValidatableObject
{
    public IEnumerable<string> Labels =>
        new[] { Ineligible, NonResponse, Unknown, Measured }.SelectMany(labels => labels ?? []);

    /// <summary>What a label says, or null if it is none of those listed.</summary>
    public Disposition? Of(string label)
    {
        bool IsIn(IReadOnlyList<string>? labels) => labels?.Contains(label, StringComparer.OrdinalIgnoreCase) ?? false;
        return label switch
        {
            _ when IsIn(Ineligible) => Disposition.Ineligible,
            _ when IsIn(NonResponse) => Disposition.NonResponse,
            _ when IsIn(Unknown) => Disposition.Unknown,
            _ when IsIn(Measured) => Disposition.Measured,
            _ => null,
        };
    }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        var lists = new[] { Ineligible, NonResponse, Unknown, Measured };
        return lists
            .SelectMany(labels => labels?.Distinct(StringComparer.OrdinalIgnoreCase) ?? [])
            .CountBy(label => label, StringComparer.OrdinalIgnoreCase)
            .Where(label => label.Value > 1)
            .Select(label => new ValidationResult($"the status '{label.Key}' is in two lists. Keep it in one."));
    }
}

/// <summary>A last stage whose units were listed and drawn in the field. The observations have a row for each.</summary>
/// <param name="Count">The column with the number that was listed in the row's drawn unit.</param>
/// <param name="Id">The column that names a listed unit within its drawn unit, so that a repeated row is caught.</param>
internal sealed record ListedSection([Shorthand] string Count, string? Id = null);

/// <summary>One domain's estimates less another's.</summary>
/// <param name="Between">The labels of the two domains.</param>
/// <param name="By">The columns of their breakdown, where two breakdowns share a label.</param>
internal sealed record DifferenceSection([Shorthand] IReadOnlyList<string> Between, IReadOnlyList<string>? By = null)
    : IValidatableObject
{
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Between is not [var first, var second] || first == second)
        {
            yield return new("a difference names two domains, as in `differences: [[north, south]]`.");
        }
    }
}

internal enum ReserveRule
{
    Use,
    Ignore,
}

/// <summary>A program that replicate weights are exported for.</summary>
internal enum ExportTarget
{
    R,
    Stata,
    Sas,
}
