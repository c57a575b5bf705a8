using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Core.Runs;

/// <summary>Hashes the inputs of a run while they are being read, and notices one that changes meanwhile.</summary>
/// <param name="folder">The config's folder.</param>
internal sealed class InputLog(string folder)
{
    // Hashed sooner than a thread starts.
    private const int SmallFile = 1 << 20;

    private readonly Dictionary<string, Input> _files = [];

    /// <summary>Starts hashing a file.</summary>
    public void Add(string path, string? place = null)
    {
        if (_files.ContainsKey(path))
        {
            return;
        }

        var file = new FileInfo(path);
        if (!file.Exists)
        {
            throw FilePaths.Missing(path, place);
        }

        var hash = file.Length is > 0 and < SmallFile
            ? Task.FromResult(FilePaths.Sha256(path))
            : Task.Run(() => FilePaths.Sha256(path));
        _files[path] = new(hash, file.Length, file.LastWriteTimeUtc);
    }

    /// <summary>The SHA-256 of each file, by its path relative to the config.</summary>
    public Dictionary<string, string> Hashes(IEnumerable<string> paths) =>
        paths.Distinct().ToDictionary(path => FilePaths.Portable(folder, path), Hash);

    public string Hash(string path)
    {
        Add(path);
        var input = _files[path];
        var digest = input.Hash.GetAwaiter().GetResult();
        var file = new FileInfo(path);
        var isUnchanged = file.Exists && file.Length == input.Length && file.LastWriteTimeUtc == input.Written;
        return isUnchanged
            ? digest
            : throw new InputException("the file changed while it was being read. Run again.", FilePaths.Shown(path));
    }

    private sealed record Input(Task<string> Hash, long Length, DateTime Written);
}
