namespace Sampling.Weighting;

/// <summary>What to take from a column of the frame.</summary>
public enum FrameTotal
{
    /// <summary>The count of each label.</summary>
    Counts,

    /// <summary>The sum of its numbers.</summary>
    Total,
}

/// <summary>What is known of one column in the population.</summary>
/// <param name="Counts">The count of each label.</param>
/// <param name="Total">The sum of the column.</param>
/// <param name="FromFrame">What to take from the frame.</param>
[OneOf]
public sealed record KnownTotal(
    IReadOnlyDictionary<string, double>? Counts = null,
    double? Total = null,
    FrameTotal? FromFrame = null
)
{
    internal static IEnumerable<ValidationResult> Faults(IReadOnlyDictionary<string, KnownTotal?> totals)
    {
        if (totals.Count == 0)
        {
            yield return new("`totals` names no column.");
        }

        foreach (var (column, known) in totals)
        {
            if (known?.Counts is { } counts && (counts.Count == 0 || counts.Values.Any(count => count < 0)))
            {
                yield return new($"'{column}' needs a count of 0 or more for each of its labels.", ["Totals"]);
            }
        }
    }
}
