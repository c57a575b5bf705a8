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

    /// <summary>Which of the values count as 1, and the rest as 0; null if they stand as they are.</summary>
    /// <remarks>All the labels of a column can so share one array.</remarks>
    public Func<double, bool>? Counts { get; init; }

    /// <summary>The units that it applies to, as a phrase; empty for all.</summary>
    public string Subpopulation { get; init; } = "";

    /// <summary>The rows' values in the further columns that a statistic needs.</summary>
    public IReadOnlyList<ImmutableArray<double>> Others { get; init; } = [];

    /// <summary>The indicator of the values that pass a test.</summary>
    public Variable Indicating(Func<double, bool> test) =>
        this with
        {
            IsIndicator = true,
            Counts = Counts is { } earlier ? value => test(earlier(value) ? 1 : 0) : test,
        };

    /// <summary>Some of <see cref="Values"/> as a statistic is to see them.</summary>
    public ImmutableArray<double> Read(ImmutableArray<double> some) =>
        Counts is null
            ? some
            : ImmutableArray.CreateRange(some, static (value, counts) => counts(value) ? 1.0 : 0, Counts);
}
