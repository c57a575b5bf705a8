namespace Sampling.Engine.Analysis.Comparison;

/// <summary>How the error of a statistic follows from that of the total.</summary>
internal enum Statistic
{
    Total,
    Mean,

    /// <summary>It does not.</summary>
    Other,
}

/// <summary>How the mean squared error is found.</summary>
internal enum ComparisonMethod
{
    Auto,
    Exact,
    Simulate,
}

/// <summary>
/// What a comparison measures, and how. With the population, the strategies and the replicates, it decides every
/// figure.
/// </summary>
/// <param name="Seed">The seed of every simulated sample and population.</param>
internal sealed record ComparisonSettings(long Seed)
{
    public Statistic Statistic { get; init; }

    /// <summary>The name of the statistic, for results that are put together without its plugin.</summary>
    public string? StatisticLabel { get; init; }

    public ComparisonMethod Method { get; init; }

    /// <summary>
    /// Whether <see cref="ComparisonMethod.Auto"/> simulates any error that is not quick to compute, as suits a study
    /// of many strategies.
    /// </summary>
    public bool Thrifty { get; init; }

    /// <summary>The level of the intervals whose coverage is measured, or null to measure none.</summary>
    public double? Level { get; init; }

    /// <summary>Whether to measure spatial balance.</summary>
    public bool Balance { get; init; }

    /// <summary>Whether to measure the errors in predicting single units.</summary>
    public bool Individual { get; init; }
}
