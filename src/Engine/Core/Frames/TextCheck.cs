namespace Sampling.Engine.Core.Frames;

/// <summary>Warns of the replacement character, which stands where a letter could not be decoded.</summary>
/// <param name="diagnostics">Takes one warning for a file.</param>
internal sealed class TextCheck(IDiagnostics diagnostics)
{
    public const char Replacement = '\uFFFD';
    private const int LongestShown = 60;

    private bool _hasWarned;

    /// <param name="text">A cell or a name.</param>
    /// <param name="place">Gives its place.</param>
    public void Inspect(string text, Func<string> place)
    {
        var at = text.IndexOf(Replacement, StringComparison.Ordinal);
        if (_hasWarned || at < 0)
        {
            return;
        }

        _hasWarned = true;
        var start = Math.Max(0, at - (LongestShown / 2));
        diagnostics.Warn(
            $"{place()}: '{text.AsSpan(start, Math.Min(LongestShown, text.Length - start))}' has a letter that was lost, so "
                + "different labels or ids may read alike. If the file is in another encoding, name that with "
                + "`encoding`. Otherwise the program that wrote it lost the letter: export it again as UTF-8."
        );
    }
}
