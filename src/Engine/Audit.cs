namespace Sampling.Engine;

/// <summary>What an audit of a run folder found.</summary>
/// <param name="Differences">Each input or output that is not as recorded. None means that the run agrees.</param>
/// <param name="Remarks">What was checked, and changes that made no difference.</param>
public sealed record Audit(IReadOnlyList<string> Differences, IReadOnlyList<string> Remarks);
