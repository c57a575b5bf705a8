using Sampling.Engine.Analysis.Comparison;
using Sampling.Engine.Core.Components;

namespace Sampling.Engine.Analysis.Estimation;

/// <summary>One statistic of one variable in one domain, with the methods that gave it.</summary>
internal sealed record EstimateRow(
    Variable Variable,
    string Domain,
    Configured<IStatistic> Statistic,
    EstimationPlan Plan,
    DomainEstimate Result
)
{
    /// <summary>The columns whose labels make the domain, joined by a slash.</summary>
    public string Breakdown { get; init; } = "";

    /// <summary>The statistic's name in the results.</summary>
    public string Label => Statistic.Value.Label ?? Statistic.Id;

    public bool IsTotal => Statistic.Value.As<IMultipleOfTotal>() is { IsPerUnit: false };

    public bool IsMean => Statistic.Value.As<IMultipleOfTotal>() is { IsPerUnit: true };
}
