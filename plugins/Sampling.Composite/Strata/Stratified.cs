using System.Runtime.InteropServices;

namespace Sampling.Composite;

/// <summary>
/// Divides the frame into strata, allocates the sample among them, and draws in each independently by any design.
/// </summary>
[Component(
    "stratified",
    Variants = [
        "by: $label",
        "by: $label, within: scps",
        "by: $label, allocation: $allocation, minimum: 2",
        "by: $label, allocation: $allocation, minimum: 2, within: {type: lpm2, probabilities: $rule, distance: $spread}",
        "boundaries: {columns: [$column], strata: 4}, allocation: {type: neyman, variable: $column}",
        "boundaries: {columns: [$column], strata: 8}, allocation: {type: neyman, variable: $column}",
        "boundaries: {columns: [$column], strata: 4}, allocation: {type: neyman, variable: $column}, within: {type: lpm2, distance: $distance}",
        "by: $label, boundaries: {columns: [$column], strata: 4}, allocation: {type: neyman, variable: $column}",
    ],
    Citation = "Neyman (1934)",
    Title = "stratified sampling"
)]
public sealed class Stratified(Stratified.Options options, IComponentFactory components) : IDesign
{
    private const int MostNamed = 5;

    /// <param name="By">The columns whose labels, taken together, make the strata.</param>
    /// <param name="Allocation">How n is divided among the strata.</param>
    /// <param name="Within">The design in each stratum.</param>
    /// <param name="Minimum">
    /// The least sample in a stratum, or all of a smaller one. A variance needs 2, which is the default with
    /// `boundaries` or `precision`. Otherwise it is 1, but 0 for `given` and `purposive`.
    /// </param>
    /// <param name="Boundaries">Columns at whose values strata are cut, within any of `by`, to suit the allocation.</param>
    public sealed record Options(
        [Optional, DefaultParameterValue(null)] [Column(Text = true)] [MinLength(1)] IReadOnlyList<string>? By,
        [DefaultComponent("proportional")] IAllocation Allocation,
        [DefaultComponent("srs")] IDesign Within,
        [Range(0, int.MaxValue)] int? Minimum = null,
        Boundaries? Boundaries = null
    ) : IValidatableObject
    {
        public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
        {
            if (By is null && Boundaries is null)
            {
                yield return new(
                    "the design 'stratified' needs `by`, the columns whose labels make the strata, or `boundaries` to cut its own."
                );
            }
        }
    }

    private int Minimum => options.Minimum ?? (options.Boundaries is null ? options.Allocation.DefaultMinimum : 2);

    public ISampler Prepare(DesignContext context)
    {
        var strata = new Partition(context.Frame, options.By ?? []);
        if (strata.Unlabelled is var (unit, column))
        {
            context.Diagnostics.Warn(
                $"some units, such as '{context.Frame.Id(unit)}', have no label in column '{column}'. "
                    + "They are sampled as a stratum of their own, labelled '(empty)'."
            );
        }

        var goal = Goal();
        var takeAll = new bool[strata.Count];
        if (options.Boundaries is { } boundaries)
        {
            (strata, takeAll) = new BoundarySearch(context, strata, boundaries, goal!, Minimum).Run();
        }

        var design = new PartDesign(options.Within, context, strata, "stratum");
        var sizes = Allocate(context, strata, takeAll, design);
        var parts = new Part?[strata.Count];
        for (var h = 0; h < parts.Length; h++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            parts[h] = sizes?[h] == 0 ? null : design.Prepare(h, sizes?[h]);
        }

        Warn(
            context,
            strata,
            h => parts[h] is null,
            "no sample, so design weights do not cover those units. Set `minimum: 1`, or estimate with a model."
        );
        Warn(
            context,
            strata,
            h => parts[h] is { IsLonely: true },
            "only one unit or cluster drawn at random, which gives no variance estimate. "
                + "Draw more there, as with `minimum: 2`."
        );
        if (goal is not null && parts.OfType<Part>().Any(part => !IsAsPreciseAsSimple(part)))
        {
            context.Diagnostics.Warn(
                "the strata and their expected precision assume simple random sampling in each. "
                    + "The design under `within` may be less precise: check it with `compare`."
            );
        }

        var built = goal is null || sizes is null ? null : new BuiltStrata(context.Frame, strata, sizes, goal, options);
        return new StratifiedSampler(strata, parts, context.Model is not null, components, built);
    }

    /// <summary>Names some strata in a message.</summary>
    internal static string Name(IReadOnlyList<string> labels, string one = "stratum", string many = "strata") =>
        $"{(labels.Count == 1 ? one : many)} {string.Join(", ", labels.Take(MostNamed).Select(label => $"'{label}'"))}"
        + (labels.Count > MostNamed ? $" and {labels.Count - MostNamed} more" : "");

    private static void Warn(DesignContext context, Partition strata, Func<int, bool> applies, string consequence)
    {
        if (strata.Labels.Where((_, h) => applies(h)).ToList() is { Count: > 0 } labels)
        {
            context.Diagnostics.Warn($"{Name(labels)} {(labels.Count == 1 ? "gets" : "get")} {consequence}");
        }
    }

    // Spreading a sample of equal probabilities does no harm.
    private static bool IsAsPreciseAsSimple(Part part) =>
        part is { Sampler.Traits: { FixedSize: not null, WithReplacement: false }, Probabilities: { } chances }
        && !chances.AsSpan().ContainsAnyExcept(chances[0])
        && (
            chances[0] == 1
            || part.Sampler.As<IExchangeableInclusions>() is not null
            || part.Sampler.As<ISpread>() is not null
        );

    /// <summary>What the strata are cut or sized for, with its targets stated; null if they are only given.</summary>
    private AllocationGoal? Goal()
    {
        var goal = options.Allocation.Goal ?? new([]);
        if (options.Boundaries is not { } boundaries)
        {
            return goal.Targets.Any(target => target.Cv is not null) ? goal : null;
        }

        return goal.Targets.Count > 0
            ? goal
            : goal with
            {
                Targets = [.. boundaries.Columns.Select(column => new PrecisionTarget(column, null, []))],
            };
    }

    /// <summary>The size in each stratum, or null if the design within sets its own.</summary>
    private int[]? Allocate(DesignContext context, Partition groups, bool[] takeAll, PartDesign design)
    {
        var minimum = Minimum;
        int Least(int h) => takeAll[h] ? groups.Units[h].Length : Math.Min(minimum, groups.Units[h].Length);
        List<Stratum> strata =
        [
            .. groups.Units.Select((units, h) => new Stratum(groups.Labels[h], units, Least(h), units.Length)),
        ];
        if ((context.Size ?? options.Allocation.OwnSize(context.Frame, strata)) is not { } size)
        {
            return null;
        }

        (context with { Size = size }).RequireSize(design.RepeatsUnits);
        if (design.RepeatsUnits)
        {
            strata = [.. strata.Select(stratum => stratum with { Least = minimum, Most = Math.Max(size, minimum) })];
        }

        var least = strata.Sum(stratum => (long)stratum.Least);
        if (least > size)
        {
            throw new NotApplicableException(
                $"{strata.Count} strata with a minimum of {minimum} each need n of at least {least}, but n is "
                    + $"{size}. Raise n, merge strata, or lower `minimum`."
            );
        }

        var sizes = options.Allocation.Allocate(new(context.Frame, strata, size) { Diagnostics = context.Diagnostics });
        bool IsWithinBounds(int h) => sizes[h] >= strata[h].Least && sizes[h] <= strata[h].Most;
        if (
            sizes.Length != strata.Count
            || sizes.Sum() != size
            || !Enumerable.Range(0, sizes.Length).All(IsWithinBounds)
        )
        {
            throw new InvalidOperationException(
                $"The allocation {options.Allocation.GetType().FullName} gave sizes that miss n or "
                    + "break a stratum's bounds."
            );
        }

        return sizes;
    }
}
