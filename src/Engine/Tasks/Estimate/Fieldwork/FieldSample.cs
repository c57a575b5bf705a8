namespace Sampling.Engine.Tasks.Estimate;

/// <summary>The sample as it came back from the field, with the design that estimates are to assume.</summary>
/// <param name="Frame">The units that <paramref name="Sample"/> refers to.</param>
/// <param name="Sampler">The design.</param>
/// <param name="Sample">The sample.</param>
/// <param name="Observations">The columns of its rows.</param>
/// <param name="Ids">The columns that name its rows in an output.</param>
internal sealed record FieldSample(
    Frame Frame,
    ISampler Sampler,
    Sample Sample,
    Observations Observations,
    IReadOnlyList<OutputColumn> Ids
)
{
    /// <summary>Whether the frame lists the population, and not just the sample's own rows.</summary>
    public bool HasFrame { get; init; } = true;

    /// <summary>The numeric columns that the design names.</summary>
    public IReadOnlyList<string> DesignColumns { get; init; } = [];

    /// <summary>Whether the design weights are other than those that the user has seen in a file.</summary>
    public bool HasNewWeights { get; init; }

    /// <summary>The rows that stand for a drawn unit in which nothing was listed.</summary>
    public IReadOnlyList<int> EmptyRows { get; init; } = [];
}
