namespace Sampling.Tests;

/// <summary>A committed file that code generates. SAMPLING_UPDATE=1 rewrites it.</summary>
public static class Generated
{
    public static bool Updating => Environment.GetEnvironmentVariable("SAMPLING_UPDATE") == "1";

    public static void Matches(string file, string text)
    {
        var path = Path.Combine(Repository.Root, file);
        if (Updating)
        {
            File.WriteAllText(path, text);
        }

        Assert.True(File.ReadAllText(path) == text, $"{file} is stale. Run the tests with SAMPLING_UPDATE=1.");
    }
}
