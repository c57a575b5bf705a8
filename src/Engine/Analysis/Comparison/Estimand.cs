using Sampling.Engine.Analysis.Estimation;

namespace Sampling.Engine.Analysis.Comparison;

/// <summary>What the strategies of a comparison estimate, and the interval that they put around it.</summary>
internal sealed record Estimand(IStatistic Statistic, IInterval Interval)
{
    /// <summary>
    /// The statistic as a multiple of the frame's total, or null if it is none, so that no closed form gives its error.
    /// </summary>
    public IMultipleOfTotal? Multiple => Statistic.As<IMultipleOfTotal>();

    public EstimationRules Rules { get; init; } = new();

    /// <summary>The ascending units that it is a statistic of; null for the whole frame.</summary>
    public ImmutableArray<int>? Domain { get; init; }

    /// <summary>The rows in which single units' errors are kept; null to keep only their mean and spread.</summary>
    public UnitGroups? UnitGroups { get; init; }

    public Statistic Form =>
        Multiple switch
        {
            null => Comparison.Statistic.Other,
            { IsPerUnit: true } => Comparison.Statistic.Mean,
            _ => Comparison.Statistic.Total,
        };

    /// <summary>The total, with the default interval.</summary>
    public static Estimand Total(IComponentFactory components) =>
        new(
            components.Create<IStatistic>(StandardIds.TotalStatistic),
            components.Create<IInterval>(StandardIds.Interval)
        );
}
