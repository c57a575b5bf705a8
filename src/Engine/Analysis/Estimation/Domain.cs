namespace Sampling.Engine.Analysis.Estimation;

/// <summary>A part of the population that gets its own estimates.</summary>
/// <param name="Label">Its label; empty for the whole frame.</param>
/// <param name="Rows">The rows of the sample that lie in it, ascending. Null for the whole frame.</param>
/// <param name="Units">Its units, if the frame tells them. Null for the whole frame too.</param>
internal sealed record Domain(string Label, int[]? Rows, ImmutableArray<int>? Units)
{
    public static Domain Whole { get; } = new("", null, null);

    public bool IsWhole => Rows is null;

    /// <summary>The columns whose labels make it, joined by a slash.</summary>
    public string Breakdown { get; init; } = "";

    /// <summary>Its part that lies in a subpopulation, which holds some rows.</summary>
    public Domain Within(ImmutableArray<bool> holds) =>
        this with
        {
            Rows = [.. (Rows ?? Enumerable.Range(0, holds.Length)).Where(row => holds[row])],
        };

    public Domain Union(Domain other) =>
        IsWhole || other.IsWhole
            ? Whole
            : new(
                "",
                [.. Rows!.Union(other.Rows!).Order()],
                Units is { } own && other.Units is { } theirs ? [.. own.Union(theirs).Order()] : null
            );

    /// <summary>The domain of some units of the frame, which are ascending.</summary>
    public static Domain Of(string label, ImmutableArray<int> units, Sample sample)
    {
        var rows = Enumerable.Range(0, sample.Count).Where(row => units.BinarySearch(sample.Units[row]) >= 0);
        return new(label, [.. rows], units);
    }
}
