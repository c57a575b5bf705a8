namespace Sampling;

/// <summary>A mistake in the config or the data. The user sees the message alone, and the exit code is 2.</summary>
/// <remarks>
/// Say what is wrong and how to mend it. Without a place, the host adds the component's line in the config.
/// </remarks>
public class InputException : Exception
{
    /// <summary>Reports one mistake.</summary>
    /// <param name="message">What is wrong and how to mend it.</param>
    /// <param name="place">Where, such as <c>frame.csv:12</c> from <see cref="Frame.Locate"/>.</param>
    public InputException(string message, string? place = null)
        : this([new Problem(message, place)]) { }

    /// <summary>Reports several mistakes at once.</summary>
    public InputException(IReadOnlyList<Problem> problems)
        : base(string.Join('\n', problems)) => Problems = problems;

    /// <summary>The mistakes.</summary>
    public IReadOnlyList<Problem> Problems { get; }
}

/// <summary>
/// A sound method that does not suit this frame, size or design. A comparison notes the reason and goes on.
/// </summary>
/// <param name="message">Why the method does not apply, and what would.</param>
/// <param name="place">Where, if the cause lies in the data.</param>
public sealed class NotApplicableException(string message, string? place = null) : InputException(message, place);

/// <summary>One mistake in the input.</summary>
/// <param name="Message">What is wrong and how to mend it.</param>
/// <param name="Place">The file and line, if known.</param>
public sealed record Problem(string Message, string? Place = null)
{
    /// <summary>
    /// Whether the mistake is that no sample size was given. Where to give one depends on the task, which can say so.
    /// </summary>
    public bool LacksSize { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Place is null ? Message : $"{Place}: {Message}";
}
