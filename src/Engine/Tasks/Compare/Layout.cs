using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Tasks.Compare;

/// <summary>
/// The shape of a comparison's results: what it takes to turn finished trials into files, without the frame or any
/// plugin.
/// </summary>
/// <param name="Strategies">The names of the strategies.</param>
/// <param name="Sizes">The sample sizes; one null if the designs decide.</param>
/// <param name="Baseline">The strategy that the others are related to.</param>
/// <param name="Variable">The known variable, or null under a model.</param>
/// <param name="Replicates">The numbers of replicates.</param>
/// <param name="Settings">What is measured.</param>
internal sealed record Layout(
    IReadOnlyList<string> Strategies,
    IReadOnlyList<int?> Sizes,
    string Baseline,
    string? Variable,
    Replicates Replicates,
    ComparisonSettings Settings
)
{
    /// <summary>The rows of the single units' errors, if those are kept.</summary>
    public UnitRows? UnitRows { get; init; }

    /// <summary>A trial for each strategy and size, in the order of the results.</summary>
    public Trial[] Trials(IReadOnlyList<Strategy>? strategies = null) =>
        [
            .. Strategies.SelectMany(
                (name, index) =>
                    Sizes.Select(size => strategies is null ? new Trial(name, size) : new(strategies[index], size))
            ),
        ];
}
