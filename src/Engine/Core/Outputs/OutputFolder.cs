using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Core.Outputs;

/// <summary>A run folder, locked against other runs. Its files change together or not at all.</summary>
/// <remarks>
/// Files are written to a hidden folder and flushed to disk. Renaming that folder is the commit; the files then move
/// into place, the manifest last. Whoever opens the folder next finishes a commit that was cut short, and discards
/// anything staged.
/// </remarks>
internal sealed class OutputFolder : IDisposable
{
    private const string RemovalMark = ".remove";
    private readonly FileStream _lock;
    private readonly List<string> _created = [];
    private readonly string _staged,
        _committed;

    public OutputFolder(string path)
    {
        Path = System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path));
        (_staged, _committed) = (PathOf(".staged"), PathOf(".committed"));
        for (
            var folder = Path;
            folder is not null && !Directory.Exists(folder);
            folder = System.IO.Path.GetDirectoryName(folder)
        )
        {
            _created.Add(folder);
        }

        Guard(() => Directory.CreateDirectory(Path));
        try
        {
            _lock = new(
                PathOf(".lock"),
                FileMode.OpenOrCreate,
                FileAccess.ReadWrite,
                FileShare.None,
                1,
                FileOptions.DeleteOnClose
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw error is IOException && File.Exists(PathOf(".lock"))
                ? new InputException(
                    "another run is writing to this folder. Wait for it, or choose another with --out.",
                    FilePaths.Shown(Path)
                )
                : CannotWrite(error);
        }

        Guard(Finish);
        Discard();
    }

    public string Path { get; }

    /// <summary>Whether a commit in the folder was cut short, so that it must be opened before it is read.</summary>
    public static bool IsUnfinished(string path) => Directory.Exists(System.IO.Path.Combine(path, ".committed"));

    /// <summary>
    /// Whether a task's file may have this name on every system, without taking one of the folder's own.
    /// </summary>
    public static bool CanHold(string name)
    {
        var isPlain =
            name is [not ('.' or '-'), ..]
            && !name.EndsWith('.')
            && name.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '-' or '_');
        var folded = name.ToLowerInvariant();
        return isPlain
            && folded is not (Manifest.FileName or Manifest.ReportName)
            && !folded.EndsWith(RemovalMark, StringComparison.Ordinal);
    }

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Writes a file for the next commit, and gives its SHA-256.</summary>
    public string Stage(string name, Action<Stream> write)
    {
        var path = System.IO.Path.Combine(_staged, name);
        if (Directory.Exists(PathOf(name)))
        {
            throw new InputException(
                "a folder stands where this output belongs. Move it, or choose another folder with --out.",
                FilePaths.Shown(PathOf(name))
            );
        }

        Guard(() =>
        {
            Directory.CreateDirectory(_staged);
            using var file = new FileStream(path, FileMode.Create, FileAccess.ReadWrite, FileShare.None, 1 << 16);
            write(file);
            file.Flush(flushToDisk: true);
        });
        return FilePaths.Sha256(path);
    }

    /// <summary>Takes a file out of the next commit.</summary>
    public void Unstage(string name)
    {
        if (Directory.Exists(_staged))
        {
            File.Delete(System.IO.Path.Combine(_staged, name));
        }
    }

    /// <summary>Puts the staged files in place, and removes the named ones with them.</summary>
    public void Commit(IEnumerable<string> obsolete) =>
        Guard(() =>
        {
            foreach (var name in obsolete)
            {
                File.WriteAllBytes(System.IO.Path.Combine(_staged, name + RemovalMark), []);
            }

            Directory.Move(_staged, _committed);
            Finish();
        });

    public void Dispose()
    {
        Discard();
        _lock.Dispose();
        try
        {
            _created.ForEach(Directory.Delete);
        }
        catch (IOException)
        {
            // The folder holds results, and stays.
        }
    }

    private void Finish()
    {
        if (!Directory.Exists(_committed))
        {
            return;
        }

        static bool IsManifest(string file) => System.IO.Path.GetFileName(file) == Manifest.FileName;
        var files = Directory.GetFiles(_committed);
        foreach (var file in files.Where(file => !IsManifest(file)).Concat(files.Where(IsManifest)))
        {
            var name = System.IO.Path.GetFileName(file);
            if (name.EndsWith(RemovalMark, StringComparison.Ordinal))
            {
                File.Delete(PathOf(name[..^RemovalMark.Length]));
                File.Delete(file);
            }
            else
            {
                File.Move(file, PathOf(name), overwrite: true);
            }
        }

        Directory.Delete(_committed);
    }

    private void Discard()
    {
        if (Directory.Exists(_staged))
        {
            Directory.Delete(_staged, recursive: true);
        }
    }

    private void Guard(Action write)
    {
        try
        {
            write();
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or ArgumentOutOfRangeException { ParamName: "value", Source: "System.Private.CoreLib" }
            )
        {
            // A file past the size that the system allows is reported as an argument out of range.
            throw CannotWrite(error);
        }
    }

    private InputException CannotWrite(Exception error) =>
        new(
            $"cannot write to this folder ({error.Message.TrimEnd('.')}). Earlier results are intact.",
            FilePaths.Shown(Path)
        );
}
