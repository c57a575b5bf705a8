using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Core.Runs;

/// <summary>Hashes the inputs of a run while they are being read, and notices one that changes meanwhile.</summary>
/// <param name="folder">The config's folder.</param>
internal sealed class InputLog(string folder)
{
    // Hashed sooner than a thread starts.
    private const int SmallFile = 1 << 20;
    private readonly Dictionary<string, (Task<string> Hash, long Length, DateTime Written)> _files = [];

    public IEnumerable<string> Paths => _files.Keys;

    /// <summary>Starts hashing a file.</summary>
    public void Add(string path, string? place = null)
    {
        if (!_files.ContainsKey(path))
        {
            var file = new FileInfo(path);
            _files[path] = file.Exists
                ? (
                    file.Length is > 0 and < SmallFile
                        ? Task.FromResult(FilePaths.Sha256(path))
                        : Task.Run(() => FilePaths.Sha256(path)),
                    file.Length,
                    file.LastWriteTimeUtc
                )
                : throw FilePaths.Missing(path, place);
        }
    }

    /// <summary>The SHA-256 of each file, by its path relative to the config.</summary>
    public Dictionary<string, string> Hashes(IEnumerable<string> paths) =>
        paths
            .Distinct()
            .ToDictionary(
                path => FilePaths.Portable(folder, path),
                path =>
                {
                    Add(path);
                    var (hash, length, written) = _files[path];
                    var digest = hash.GetAwaiter().GetResult();
                    return
                        new FileInfo(path) is { Exists: true } file
                        && file.Length == length
                        && file.LastWriteTimeUtc == written
                        ? digest
                        : throw new InputException(
                            "the file changed while it was being read. Run again.",
                            FilePaths.Shown(path)
                        );
                }
            );
}
