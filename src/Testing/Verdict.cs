namespace Sampling.Testing;

/// <summary>How one component fared in the checks.</summary>
/// <param name="Kind">Its kind, such as <c>design</c>.</param>
/// <param name="Id">Its id.</param>
/// <param name="Held">The claims that were tested and held.</param>
/// <param name="Faults">What is wrong, a sentence each.</param>
public sealed record Verdict(string Kind, string Id, IReadOnlyList<string> Held, IReadOnlyList<string> Faults)
{
    /// <summary>Whether nothing is wrong.</summary>
    public bool Passed => Faults.Count == 0;

    /// <summary>The cases and frames that it ran on.</summary>
    public IReadOnlyList<string> Tried { get; init; } = [];

    /// <summary>How well its standard errors did, if it is an estimator or a variance estimator.</summary>
    public IReadOnlyList<ErrorMeasure> Measures { get; init; } = [];

    /// <summary>What was not tested, a phrase each.</summary>
    public IReadOnlyList<string> TakenOnTrust { get; init; } = [];
}

/// <summary>How stated standard errors compared with the true error over many samples.</summary>
/// <param name="Setting">The case, the frame and the design.</param>
/// <param name="StandardErrorRatio">The root mean estimated variance over the true root mean squared error.</param>
/// <param name="Coverage">The share of 95% t intervals that held the true total.</param>
public sealed record ErrorMeasure(string Setting, double StandardErrorRatio, double Coverage)
{
    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"standard-error ratio {StandardErrorRatio:F2}, coverage {100 * Coverage:F1}% ({Setting})");
}
