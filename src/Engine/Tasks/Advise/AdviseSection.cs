using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Frames;
using Sampling.Engine.Tasks.Compare;

namespace Sampling.Engine.Tasks.Advise;

/// <summary>Asks which design to use.</summary>
/// <param name="Variable">
/// A column that is known for every unit and resembles what will be measured. Without it, designs are judged under
/// <c>model</c>.
/// </param>
/// <param name="N">The sample size.</param>
/// <param name="Cv">
/// Instead of <c>n</c>, the coefficient of variation to reach, such as 0.05, with as few units as possible.
/// </param>
/// <param name="Auxiliary">
/// Numeric columns, known before fieldwork, that designs and estimators may use. By default those in <c>model</c>.
/// </param>
/// <param name="Strata">Columns of labels that designs may group the units by.</param>
/// <param name="Strategies">Strategies of your own to rank with the rest, written as under <c>compare</c>.</param>
/// <param name="Exclude">The ids of designs to leave out.</param>
/// <param name="Replicates">
/// The most samples to simulate for one strategy. By default 10,000, and fewer on a frame of over 2,000 units.
/// </param>
internal sealed record AdviseSection(
    [Column] string? Variable = null,
    [Range(1, FrameSection.MostUnits)] int? N = null,
    [Range(0.0, 10.0, MinimumIsExclusive = true)] double? Cv = null,
    [Column] [MaxLength(20)] IReadOnlyList<string>? Auxiliary = null,
    [Column(Text = true)] [MaxLength(20)] IReadOnlyList<string>? Strata = null,
    IReadOnlyList<StrategySection>? Strategies = null,
    Located<IReadOnlyList<string>>? Exclude = null,
    [Range(20, 1_000_000_000)] int? Replicates = null
) : IValidatableObject
{
    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (N is null == Cv is null)
        {
            yield return new("`advise` needs either `n`, the sample size, or `cv`, the precision to reach.");
        }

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
