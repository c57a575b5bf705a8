namespace Sampling;

/// <summary>What an allocation aims at. Strata that are built for it are cut to the same end.</summary>
/// <param name="Targets">The totals that matter. With none, they are those of the columns that are cut.</param>
public sealed record AllocationGoal(IReadOnlyList<PrecisionTarget> Targets)
{
    /// <summary>The share of each stratum's sample that is expected to respond.</summary>
    public double ResponseRate { get; init; } = 1;

    /// <summary>A column with the cost of observing each unit, or null if all cost the same.</summary>
    public string? Cost { get; init; }

    /// <summary>Whether every stratum gets the same sampling fraction, however much it varies.</summary>
    public bool IsProportional { get; init; }
}

/// <summary>A total whose precision matters.</summary>
/// <param name="Variable">Its column.</param>
/// <param name="Cv">The coefficient of variation to reach, or null to make it as small as n allows.</param>
/// <param name="By">The columns whose labels make domains, each with a total of its own; empty for the whole frame.</param>
public sealed record PrecisionTarget(string Variable, double? Cv, IReadOnlyList<string> By);
