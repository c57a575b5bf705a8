namespace Sampling.Tests;

/// <summary>
/// A test against another program. It is skipped where that is not installed, unless SAMPLING_REQUIRE_PROGRAMS is set,
/// as in CI.
/// </summary>
public sealed class NeedsProgramAttribute : FactAttribute
{
    public NeedsProgramAttribute(string program)
    {
        if (
            Environment.GetEnvironmentVariable("SAMPLING_REQUIRE_PROGRAMS") is null
            && !Environment
                .GetEnvironmentVariable("PATH")
                .Split(Path.PathSeparator)
                .Any(folder => File.Exists(Path.Combine(folder, program)))
        )
        {
            Skip = $"{program} is not installed.";
        }
    }
}
