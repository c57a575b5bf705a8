namespace Sampling.Tests;

/// <summary>Tests that take too long for every run. They run when SAMPLING_LONG_TESTS is set, as a step of CI does.</summary>
internal static class LongTests
{
    public static string Skip =>
        Environment.GetEnvironmentVariable("SAMPLING_LONG_TESTS") is null
            ? "It is long. Set SAMPLING_LONG_TESTS to run it."
            : null;
}

public sealed class LongFactAttribute : FactAttribute
{
    /// <param name="program">Another program that the test needs, if any.</param>
    public LongFactAttribute(string program = null) =>
        Skip = LongTests.Skip ?? (program is null ? null : new NeedsProgramAttribute(program).Skip);
}

public sealed class LongTheoryAttribute : TheoryAttribute
{
    public LongTheoryAttribute() => Skip = LongTests.Skip;
}
