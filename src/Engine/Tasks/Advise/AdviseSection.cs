using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Tasks.Compare;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>What a column that advice is judged on stands for.</summary>
internal enum VariableRole
{
    Proxy,
    Population,
}

/// <summary>Whether the order of the rows says anything of the variable.</summary>
internal enum RowOrder
{
    Accidental,
    Meaningful,
}

/// <summary>Asks which design to use.</summary>
/// <param name="Variable">
/// A column that is known for every unit and resembles what will be measured. Without it or <c>targets</c>, designs are
/// judged under <c>model</c>.
/// </param>
/// <param name="N">The sample size.</param>
/// <param name="Cv">
/// Instead of <c>n</c>, the coefficient of variation to reach, such as 0.05, with as few units as possible.
/// </param>
/// <param name="Auxiliary">
/// Further numeric columns, known before fieldwork, that designs and estimators may use. By default those in
/// <c>model</c>.
/// </param>
/// <param name="Strata">Columns of labels that designs may group the units by.</param>
/// <param name="Strategies">Strategies of your own to rank with the rest, written as under <c>compare</c>.</param>
/// <param name="Exclude">The ids of designs to leave out.</param>
/// <param name="Replicates">The most samples to simulate for one strategy. By default fewer the larger the frame.</param>
/// <param name="VariableIs">
/// A proxy may be used by designs and estimators, which are judged on variables that depart from it. A population is
/// what they are judged on, and may not be used.
/// </param>
/// <param name="Closeness">
/// The correlation that you expect between a proxy and its variable. By default 0.9, with much doubt.
/// </param>
/// <param name="Pilot">Values of the real variable for some units, to which the proxy's closeness is fitted.</param>
/// <param name="Targets">In place of <c>variable</c>: several variables, each with its own precision and domains.</param>
/// <param name="ResponseRate">The share of the sample that is expected to respond.</param>
/// <param name="Order">
/// Whether units that are near in the list are likely to be alike. By default accidental for a proxy, unless the frame
/// has a <c>sort</c> or the study a model, and otherwise meaningful.
/// </param>
/// <param name="ThinTo">
/// The number of units to judge a larger frame on. By default about 4,000 for a proxy, and otherwise 10,000.
/// </param>
internal sealed record AdviseSection(
    [Column] string? Variable = null,
    [Range(1, FrameSection.MostUnits)] int? N = null,
    [Range(0.0, 10.0, MinimumIsExclusive = true)] double? Cv = null,
    [Column] [MaxLength(20)] IReadOnlyList<string>? Auxiliary = null,
    [Column(Text = true)] [MaxLength(20)] IReadOnlyList<string>? Strata = null,
    IReadOnlyList<StrategySection>? Strategies = null,
    Located<IReadOnlyList<string>>? Exclude = null,
    [Range(20, 1_000_000_000)] int? Replicates = null,
    [Formerly("population")] VariableRole VariableIs = VariableRole.Proxy,
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)] double? Closeness = null,
    PilotSection? Pilot = null,
    [MinLength(1)] [MaxLength(20)] IReadOnlyList<TargetSection>? Targets = null,
    [Range(0.0, 1.0, MinimumIsExclusive = true)] double ResponseRate = 1,
    RowOrder? Order = null,
    [Range(500, 1_000_000)] int? ThinTo = null
) : IValidatableObject
{
    /// <summary>The variables, each with what the section says of them all.</summary>
    public IReadOnlyList<TargetSection> AllTargets =>
        [
            .. (Targets ?? (Variable is null ? [] : [new(Variable, Pilot: Pilot)])).Select(target =>
                target with
                {
                    Cv = target.Cv ?? Cv,
                    Closeness = target.Closeness ?? (target.Pilot is null ? Closeness : null),
                }
            ),
        ];

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext) =>
        SizeFaults().Concat(ProxyFaults()).Concat(StrategyFaults());

    private IEnumerable<ValidationResult> SizeFaults()
    {
        var stated = Targets?.Count(target => target.Cv is not null) ?? 0;
        if (N is not null ? Cv is not null : Cv is null && stated == 0)
        {
            yield return new("`advise` needs either `n`, the sample size, or `cv`, the precision to reach.");
        }
        else if (stated > 0 && AllTargets.FirstOrDefault(target => target.Cv is null) is { } lacking)
        {
            yield return new($"the target '{lacking.Variable}' needs a `cv`, as the others have.", [nameof(Targets)]);
        }
    }

    private IEnumerable<ValidationResult> ProxyFaults()
    {
        if (Targets is not null && Variable is not null)
        {
            yield return new("give either `variable` or `targets`, not both.", [nameof(Targets)]);
        }

        if (Targets is not null && Pilot is not null)
        {
            yield return new("with `targets`, put each `pilot` in its own target.", [nameof(Pilot)]);
        }

        var describesProxy =
            Closeness is not null
            || Pilot is not null
            || AllTargets.Any(target => target.Closeness is not null || target.Pilot is not null);
        if (describesProxy && (VariableIs == VariableRole.Population || AllTargets.Count == 0))
        {
            yield return new(
                "`closeness` and `pilot` describe a proxy, and there is none. Name one as `variable`, with `variable-is: proxy`."
            );
        }

        if (
            (Closeness is not null && Pilot is not null)
            || AllTargets.Any(target => target is { Closeness: not null, Pilot: not null })
        )
        {
            yield return new("give either `closeness` or a `pilot` to fit it to, not both.");
        }
    }

    private IEnumerable<ValidationResult> StrategyFaults()
    {
        foreach (
            var (name, _) in (Strategies ?? []).CountBy(strategy => strategy.Title).Where(entry => entry.Value > 1)
        )
        {
            yield return new($"two strategies are called '{name}'. Give each its own `name`.", [nameof(Strategies)]);
        }

        if (Strategies?.Any(strategy => strategy.Model is not null) == true)
        {
            yield return new(
                "a strategy under `advise` cannot assume a model of its own. Use `compare` for that.",
                [nameof(Strategies)]
            );
        }
    }
}

/// <summary>A variable whose total is wanted.</summary>
/// <param name="Variable">A column that is known for every unit and resembles it.</param>
/// <param name="Cv">The coefficient of variation to reach. With <c>n</c>, it weighs this target against the others.</param>
/// <param name="By">Columns whose labels make domains. The total of each must then reach <c>cv</c>.</param>
/// <param name="Closeness">The correlation that you expect between the column and the variable.</param>
/// <param name="Pilot">Values of the variable for some units, to which the closeness is fitted.</param>
internal sealed record TargetSection(
    [Shorthand] [Column] string Variable,
    [Range(0.0, 10.0, MinimumIsExclusive = true)] double? Cv = null,
    [Column(Text = true)] IReadOnlyList<string>? By = null,
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)] double? Closeness = null,
    PilotSection? Pilot = null
);

/// <summary>The real variable, where it has been measured.</summary>
/// <param name="Variable">Its column. Units with an empty cell are passed over.</param>
/// <param name="Data">A file with that column and the frame's id. By default the column is in the frame.</param>
internal sealed record PilotSection([Shorthand] Located<string> Variable, TableSection? Data = null);
