namespace Sampling.Host;

internal static class OwnProgram
{
    /// <summary>The words that start this program again.</summary>
    public static string[] Command =>
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet"
            ? [Environment.ProcessPath!, typeof(OwnProgram).Assembly.Location]
            : [Environment.ProcessPath!];
}
