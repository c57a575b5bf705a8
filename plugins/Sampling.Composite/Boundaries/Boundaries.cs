namespace Sampling.Composite;

/// <summary>Where strata may be cut.</summary>
/// <param name="Columns">The numeric columns at whose values the strata are cut.</param>
/// <param name="Strata">The most strata to make within each stratum of `by`, a take-all stratum included.</param>
public sealed record Boundaries(
    [Shorthand] [Column] [MinLength(1)] [MaxLength(10)] IReadOnlyList<string> Columns,
    [Range(1, 50)] int Strata = 5
);
