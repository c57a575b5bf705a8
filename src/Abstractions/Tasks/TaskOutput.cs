using Sampling.Reporting;

namespace Sampling;

/// <summary>What a task found.</summary>
/// <remarks>A file's name is made of letters, digits, dots, hyphens and underscores, and is no other task's.</remarks>
/// <param name="Answer">The answer in a sentence or two, for the console and the head of the report.</param>
public sealed record TaskOutput(string Answer)
{
    /// <summary>The title of its part of the report. By default the task's id.</summary>
    public string? Heading { get; init; }

    /// <summary>The paragraphs, tables and figures that follow the answer.</summary>
    public IReadOnlyList<Block> Blocks { get; init; } = [];

    /// <summary>The tables to write as CSV, by the names of their files.</summary>
    public IReadOnlyDictionary<string, OutputTable> Tables { get; init; } =
        ImmutableDictionary<string, OutputTable>.Empty;

    /// <summary>Other files, by their names. Each is written once, straight after the task.</summary>
    public IReadOnlyDictionary<string, Action<Stream>> Files { get; init; } =
        ImmutableDictionary<string, Action<Stream>>.Empty;

    /// <summary>Sentences for the report's methods paragraph, in the past tense.</summary>
    public IReadOnlyList<string> Methods { get; init; } = [];
}
