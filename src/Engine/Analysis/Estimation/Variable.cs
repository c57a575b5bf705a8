namespace Sampling.Engine.Analysis.Estimation;

/// <summary>A numeric column, or the indicator of one label of a text column.</summary>
/// <param name="Column">The column.</param>
/// <param name="Level">The label, or null for a numeric column.</param>
/// <param name="Values">The value of each row of the sample, with NaN for non-response.</param>
internal sealed record Variable(string Column, string? Level, ImmutableArray<double> Values)
{
    public string Name => Level is null ? Column : $"{Column}={Level}";

    /// <summary>Whether its mean is a proportion, and its total a count.</summary>
    public bool IsIndicator { get; init; } = Level is not null;

    /// <summary>The rows' values in the further columns that a statistic needs.</summary>
    public IReadOnlyList<ImmutableArray<double>> Others { get; init; } = [];
}
