namespace Sampling.Engine.Core.Plugins;

/// <summary>Finds plugins' assemblies in folders.</summary>
internal static class PluginFolders
{
    /// <summary>
    /// Each <c>Name/Name.dll</c> under a folder, or the folder's own assembly if it is one plugin's. Hidden folders are
    /// installations under way.
    /// </summary>
    public static IEnumerable<string> Assemblies(string folder) =>
        Own(folder) is { } own
            ? [own]
            : Directory
                .GetDirectories(Path.GetFullPath(folder))
                .Where(path => !Path.GetFileName(path).StartsWith('.'))
                .Select(path => Path.Combine(path, Path.GetFileName(path) + ".dll"))
                .Where(File.Exists);

    /// <summary>
    /// The assembly of the one plugin in a folder of any name, such as the output of <c>dotnet publish</c>; null if
    /// there is none.
    /// </summary>
    public static string? Own(string folder)
    {
        folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        var named = Path.Combine(folder, Path.GetFileName(folder) + ".dll");
        if (File.Exists(named))
        {
            return named;
        }

        var published = Directory.GetFiles(folder, "*.deps.json") is [var list]
            ? list[..^"deps.json".Length] + "dll"
            : null;
        if (File.Exists(published))
        {
            return published;
        }

        return Directory.GetFiles(folder, "*.dll").Where(HasComponents).ToList() is [var only] ? only : null;
    }

    private static bool HasComponents(string path)
    {
        try
        {
            return PluginMetadata.Read(path).Components.Count > 0;
        }
        catch (BadImageFormatException)
        {
            return false;
        }
    }
}
