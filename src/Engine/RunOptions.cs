using Sampling.Engine.Core.Outputs;

namespace Sampling.Engine;

/// <summary>How to run a study.</summary>
public sealed record RunOptions
{
    /// <summary>The one task to run, or null for every task in the config.</summary>
    public string? Task { get; init; }

    /// <summary>
    /// Where the files go. By default <c>out/NAME</c> beside a config file, and nowhere for a config given as text.
    /// </summary>
    public string? OutputFolder { get; init; }

    /// <summary>A seed in place of the config's.</summary>
    public long? Seed { get; init; }

    /// <summary>Changes to the config, such as <c>draw.n=80</c>.</summary>
    public IReadOnlyList<string> Settings { get; init; } = [];

    /// <summary>A frame in memory, in place of the config's <c>frame</c> section.</summary>
    public Frame? Frame { get; init; }

    /// <summary>The most threads to use. No result depends on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Whether a different sample may replace the one in the output folder.</summary>
    public bool Force { get; init; }

    /// <summary>Stops the run. Tasks that have finished are kept.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Called once with each warning, as it arises.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Called with remarks that are not warnings, such as a seed that was made.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>
    /// Called from any thread with what a long task is doing, and the share of it that is done, from 0 to 1.
    /// </summary>
    public Action<string, double>? OnProgress { get; init; }

    /// <summary>Called with each task's result, once the files are in place.</summary>
    public Action<TaskResult>? OnResult { get; init; }
}

/// <summary>What a run found.</summary>
/// <param name="Seed">The seed that it used.</param>
/// <param name="Tasks">The tasks' results, in the order in which they ran.</param>
/// <param name="OutputFolder">Where the files are, or null if none were written.</param>
public sealed record RunResult(long Seed, IReadOnlyList<TaskResult> Tasks, string? OutputFolder)
{
    /// <summary>The table that a task wrote under a name such as <c>estimates.csv</c>.</summary>
    /// <exception cref="KeyNotFoundException">No task gave it.</exception>
    public OutputTable Table(string file) =>
        Tasks.Select(task => task.Tables.GetValueOrDefault(file)).FirstOrDefault(table => table is not null)
        ?? throw new KeyNotFoundException($"No task gave {file}.");
}
