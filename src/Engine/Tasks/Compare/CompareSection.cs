using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Analysis.Estimation;
using Sampling.Engine.Core.Components;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Models;

namespace Sampling.Engine.Tasks.Compare;

/// <summary>The strategies to compare, and what to judge them on.</summary>
/// <param name="Strategies">The strategies.</param>
/// <param name="Statistic">What the strategies estimate.</param>
/// <param name="Rules">The rules behind the default answers. Each can be set back to that of release 1.0.</param>
/// <param name="Interval">The kind of interval whose coverage is measured.</param>
/// <param name="N">
/// The sample sizes: a list, or <c>{from, to, by}</c>. It may be left out where the designs' own options settle it.
/// </param>
/// <param name="Variable">
/// A column that is known for every unit. Without it, errors are expectations under <c>model</c>.
/// </param>
/// <param name="Method">
/// With <c>auto</c> an error is exact where that is possible and quick, and otherwise simulated.
/// </param>
/// <param name="Replicates">
/// The number of simulated samples. By default 10,000 for an error, and 2,000 for a figure that needs draws of its own.
/// </param>
/// <param name="Baseline">The name of the strategy that <c>relative_mse</c> refers to. By default the first.</param>
/// <param name="Coverage">Whether to measure the coverage of the intervals that <c>estimate</c> would print.</param>
/// <param name="Level">The confidence level of those intervals.</param>
/// <param name="Balance">Whether to measure spatial balance. By default only if the frame has coordinates.</param>
/// <param name="Individual">
/// Whether to report the mean, and the coefficient of variation, of the units' own mean squared errors of prediction.
/// </param>
/// <param name="Domain">
/// The part of the frame to estimate for, as a label of each of some columns, such as <c>{region: north}</c>. By
/// default all of it.
/// </param>
/// <param name="Label">
/// In place of <c>variable</c>: the label whose count or proportion is estimated, such as <c>{tenure: owner}</c>.
/// </param>
/// <param name="IndividualBy">A column within whose groups the units' errors are averaged, such as their cluster.</param>
/// <param name="IndividualAgainst">
/// The column that the units' errors are plotted against. By default a group's size, or a unit's position.
/// </param>
internal sealed record CompareSection(
    IReadOnlyList<StrategySection> Strategies,
    [DefaultComponent(StandardIds.TotalStatistic)] Configured<IStatistic> Statistic,
    [DefaultComponent(StandardIds.Interval)] [Formerly(StandardIds.FormerInterval)] Configured<IInterval> Interval,
    [DefaultComponent("{}")] [Formerly(EstimationRules.FirstRelease)] EstimationRules Rules,
    SizesSection? N = null,
    [Column] string? Variable = null,
    ComparisonMethod Method = ComparisonMethod.Auto,
    [Range(2, 1_000_000_000)] int? Replicates = null,
    string? Baseline = null,
    bool Coverage = true,
    [Range(0.0, 1.0, MinimumIsExclusive = true, MaximumIsExclusive = true)] double Level = 0.95,
    bool? Balance = null,
    bool Individual = false,
    Located<IReadOnlyDictionary<string, string>>? Domain = null,
    Located<IReadOnlyDictionary<string, string>>? Label = null,
    [Column(Text = true)] string? IndividualBy = null,
    [Column] string? IndividualAgainst = null
) : IValidatableObject
{
    public const int MostRows = 100_000;

    /// <summary>The name of the known variable, as <c>estimates.csv</c> would give it; null under a model.</summary>
    public string? KnownName =>
        Label is null ? Variable : string.Join(", ", Label.Value.Select(label => $"{label.Key}={label.Value}"));

    public ImmutableArray<int> LabelledUnits(Frame frame) => Places.At(Label!.Place, () => UnitsOf(Label.Value, frame));

    public Estimand EstimandOn(Frame frame) =>
        new(Statistic.Value, Interval.Value)
        {
            Rules = Rules,
            Domain = Domain is null ? null : Places.At(Domain.Place, () => UnitsOf(Domain.Value, frame)),
        };

    private static ImmutableArray<int> UnitsOf(IReadOnlyDictionary<string, string> labels, Frame frame)
    {
        var columns = labels.Select(label => (Text: frame.Text(label.Key), Label: label.Value)).ToList();
        var units = Enumerable
            .Range(0, frame.Count)
            .Where(unit => columns.TrueForAll(column => column.Text[unit].SequenceEqual(column.Label)));
        return units.ToImmutableArray() is { IsEmpty: false } found
            ? found
            : throw new InputException("no unit of the frame has these labels. They must match to the letter.");
    }

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (Strategies.Count == 0)
        {
            yield return new(
                "`strategies` is empty. Give at least one, such as {name: srs, design: srs}.",
                [nameof(Strategies)]
            );
        }

        foreach (var (name, _) in Strategies.CountBy(strategy => strategy.Title).Where(entry => entry.Value > 1))
        {
            yield return new($"two strategies are called '{name}'. Give each its own `name`.", [nameof(Strategies)]);
        }

        if (Label is not null && Variable is not null)
        {
            yield return new("give `variable` or `label`, not both.", [nameof(Label)]);
        }

        if (!Individual && (IndividualBy ?? IndividualAgainst) is not null)
        {
            yield return new("`individual-by` and `individual-against` need `individual: true`.");
        }

        if (Baseline is not null && Strategies.All(strategy => strategy.Title != Baseline))
        {
            yield return new(
                $"no strategy is called '{Baseline}'. {Spelling.Suggest(Baseline, Strategies.Select(strategy => strategy.Title))}",
                [nameof(Baseline)]
            );
        }

        if ((long)Strategies.Count * N?.All().Take(MostRows + 1).Count() > MostRows)
        {
            yield return new(
                $"strategies times sizes come to over {Rounding.Count(MostRows)} rows, which is the limit. Give fewer sizes, or step with `by`.",
                [nameof(N)]
            );
        }
    }
}

/// <summary>A design with the estimator that goes with it.</summary>
/// <param name="Design">How to choose the units.</param>
/// <param name="Name">Its name in the results. By default the ids of the design and of any estimator.</param>
/// <param name="Estimator">By default the one that suits the design.</param>
/// <param name="Variance">
/// The variance estimator behind the intervals. By default the one that suits the design.
/// </param>
/// <param name="Model">The model that the design and estimator assume, if it is not the true one.</param>
internal sealed record StrategySection(
    [Shorthand] Configured<IDesign> Design,
    string? Name = null,
    Configured<IEstimator>? Estimator = null,
    Configured<IVarianceEstimator>? Variance = null,
    ModelSection? Model = null
)
{
    public string Title => Name ?? (Estimator is null ? Design.Id : $"{Design.Id}, {Estimator.Id}");

    public Strategy Build(Frame frame) => new(Title, Design, Estimator, Variance, Model?.Build(frame));
}

/// <summary>Sample sizes, listed or as a range.</summary>
/// <param name="Values">The sizes.</param>
/// <param name="From">The first size of a range.</param>
/// <param name="To">The last size of a range.</param>
/// <param name="By">The step of a range.</param>
internal sealed record SizesSection(
    [Shorthand] IReadOnlyList<int>? Values = null,
    int? From = null,
    int? To = null,
    [Range(1, int.MaxValue)] int By = 1
) : IValidatableObject
{
    public IEnumerable<int> All() =>
        Values ?? Enumerable.Range(0, ((To!.Value - From!.Value) / By) + 1).Select(step => From.Value + (step * By));

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        var fault = Values is null
            ? From is null || To is null
                ? "give the sizes as a list, or as a range with both `from` and `to`."
                : From < 1 || To < From
                    ? $"a range of sizes must run upwards from at least 1, but this runs from {From} to {To}."
                    : null
            : From is not null || To is not null
                ? "give the sizes as a list or as a range, not both."
                : Values.Count == 0 || Values.Any(size => size < 1)
                    ? "`n` needs one or more sizes, each at least 1."
                    : Values.Distinct().Count() < Values.Count
                        ? "`n` names a size twice. Keep one."
                        : null;
        return fault is null ? [] : [new(fault)];
    }
}
