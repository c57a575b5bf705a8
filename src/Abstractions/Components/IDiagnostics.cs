namespace Sampling;

/// <summary>Where a component says what the user should know. Safe to call from any thread.</summary>
public interface IDiagnostics
{
    /// <summary>Discards everything.</summary>
    static IDiagnostics None { get; } = new Silent();

    /// <summary>Shows a warning, once however often it is given, and keeps it in the manifest.</summary>
    void Warn(string message);

    /// <summary>
    /// Keeps a number, a flag or a text in the manifest's <c>diagnostics</c>, under a snake_case name.
    /// </summary>
    void Record(string name, object value);

    private sealed class Silent : IDiagnostics
    {
        public void Warn(string message) { }

        public void Record(string name, object value) { }
    }
}
