using System.Security.Cryptography;

namespace Sampling.Engine.Core.Files;

/// <summary>How files are named in messages and manifests, and told apart.</summary>
internal static class FilePaths
{
    /// <summary>Relative to the working folder if the file is under it.</summary>
    public static string Shown(string path)
    {
        var relative = Path.GetRelativePath(Environment.CurrentDirectory, path);
        return relative.StartsWith("..", StringComparison.Ordinal) ? path : relative;
    }

    /// <summary>A relative path with forward slashes, which means the same on every system.</summary>
    public static string Portable(string from, string path) =>
        Path.GetRelativePath(from, path).Replace(Path.DirectorySeparatorChar, '/');

    public static string Sha256(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 18);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }

    /// <summary>The path with every symbolic link in it followed.</summary>
    public static string Real(string path)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var file = new FileInfo(Path.Combine(Real(parent), Path.GetFileName(path)));
        return file.LinkTarget is null
            ? file.FullName
            : Real(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }

    public static InputException Missing(string path, string? place)
    {
        if (Directory.Exists(path))
        {
            return new($"'{Shown(path)}' is a folder, not a file.", place);
        }

        var advice = SimilarFile(path) is { } meant ? $"Did you mean '{meant}'?" : "Paths are relative to the config.";
        return new($"there is no file '{Shown(path)}'. {advice}", place);
    }

    private static string? SimilarFile(string path)
    {
        const int MostCompared = 1000;
        var folder = Path.GetDirectoryName(path);
        var neighbours = Directory.Exists(folder) ? Directory.EnumerateFiles(folder).Take(MostCompared) : [];
        return Spelling.Meant(Path.GetFileName(path), neighbours.Select(file => Path.GetFileName(file)));
    }
}
