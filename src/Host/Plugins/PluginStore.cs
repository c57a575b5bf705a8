using System.IO.Compression;
using System.Text.RegularExpressions;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Host;

/// <summary>
/// The user's folder of plugins. A plugin is put together in a hidden folder, and arrives by one rename. None of its
/// code is run.
/// </summary>
internal sealed partial class PluginStore(string folder)
{
    private const long LargestUnpacked = 2L << 30;
    private const string OldMark = ".old-";

    public static InputException NoPlugin(string source) =>
        new("there is no plugin here. Give the folder that `dotnet publish` wrote, or a package of it.", source);

    public Installation Add(string source)
    {
        using var gate = Lock();
        var work = Directory.CreateDirectory(Path.Combine(folder, ".adding")).FullName;
        try
        {
            if (Directory.Exists(source))
            {
                Copy(Path.GetDirectoryName(PluginFolders.Own(source) ?? throw NoPlugin(source))!, work);
            }
            else
            {
                Unpack(
                    File.Exists(source) ? source : throw new InputException("there is no such folder or file.", source),
                    work
                );
            }

            var assembly = Directory.Exists(source)
                ? Path.Combine(work, Path.GetFileName(PluginFolders.Own(source)!))
                : PluginFolders.Own(work);
            var plugin = Unloaded(assembly ?? throw NoPlugin(source));
            if (plugin.Inspect() is { } fault)
            {
                throw new InputException($"{fault.Message} Nothing was installed.", source);
            }

            var (target, old) = (Path.Combine(folder, plugin.Name), Path.Combine(folder, OldMark + plugin.Name));
            string? replaced = null;
            if (Directory.Exists(target))
            {
                replaced = Unloaded(Path.Combine(target, plugin.Name + ".dll")).Version ?? "(unreadable)";
                Directory.Move(target, old);
            }

            Directory.Move(work, target);
            return new(Unloaded(Path.Combine(target, plugin.Name + ".dll")), replaced);
        }
        finally
        {
            Tidy();
        }
    }

    public string Remove(string name)
    {
        using var gate = Lock();
        var installed = Directory.GetDirectories(folder).Select(path => Path.GetFileName(path)).ToList();
        var found = installed.Find(other => other.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException(
                (
                    $"no plugin '{name}' is installed in {folder}. "
                    + $"{(installed.Count > 0 ? Spelling.Suggest(name, installed) : "")}"
                ).TrimEnd()
            );
        Directory.Move(Path.Combine(folder, found), Path.Combine(folder, ".removing"));
        Tidy();
        return $"Removed {found}.";
    }

    private static Plugin Unloaded(string assembly) =>
        new(assembly, _ => ImmutableDictionary<Type, object>.Empty, _ => { });

    private static void Copy(string from, string to)
    {
        if (FilePaths.Real(to).StartsWith(FilePaths.Real(from) + Path.DirectorySeparatorChar, StringComparison.Ordinal))
        {
            throw new InputException(
                "this folder holds the folder of installed plugins. Publish the plugin to one of its own.",
                from
            );
        }

        foreach (var entry in new DirectoryInfo(from).GetFileSystemInfos())
        {
            if (entry is FileInfo file)
            {
                file.CopyTo(Path.Combine(to, file.Name));
            }
            else
            {
                Copy(
                    entry.LinkTarget is null
                        ? entry.FullName
                        : throw new InputException(
                            "a link to a folder cannot be installed. Copy its content in.",
                            entry.FullName
                        ),
                    Directory.CreateDirectory(Path.Combine(to, entry.Name)).FullName
                );
            }
        }
    }

    // The plugin is the package's folder under lib for the latest .NET that this program can run, with the package's
    // runtimes beside it.
    private static void Unpack(string package, string to)
    {
        try
        {
            using var archive = ZipFile.OpenRead(package);
            var files = archive
                .Entries.Select(entry =>
                    (Entry: entry, Path: Uri.UnescapeDataString(entry.FullName).Replace('\\', '/'))
                )
                .Where(file => !file.Path.EndsWith('/'))
                .ToList();
            if (
                files.Find(file =>
                    file.Path.StartsWith('/')
                    || file.Path.AsSpan().ContainsAny(':', '\0')
                    || file.Path.Split('/').Contains("..")
                ) is
                { Entry: not null } stray
            )
            {
                throw new InputException(
                    $"the package's entry '{stray.Entry.FullName}' would leave the plugin's folder. "
                        + "Nothing was installed.",
                    package
                );
            }

            if (files.Sum(file => (double)file.Entry.Length) > LargestUnpacked)
            {
                throw new InputException(
                    $"the package unpacks to over {LargestUnpacked >> 30} GB, which is the limit.",
                    package
                );
            }

            var root = files
                .Select(file => Framework().Match(file.Path))
                .Where(match =>
                    match.Success && Version.Parse(match.Groups[1].Value).Major <= Environment.Version.Major
                )
                .MaxBy(match => Version.Parse(match.Groups[1].Value))
                ?.Value
                ?? "";
            foreach (
                var (entry, path) in files.Where(file =>
                    file.Path.StartsWith(root, StringComparison.Ordinal)
                    || file.Path.StartsWith("runtimes/", StringComparison.Ordinal)
                )
            )
            {
                var target = Path.Combine(
                    to,
                    path.StartsWith(root, StringComparison.Ordinal) ? path[root.Length..] : path
                );
                Directory.CreateDirectory(Path.GetDirectoryName(target)!);
                entry.ExtractToFile(target, overwrite: true);
            }
        }
        catch (InvalidDataException error)
        {
            throw new InputException(
                $"this is not a sound .nupkg ({error.Message.TrimEnd('.')}). Nothing was installed.",
                package
            );
        }
    }

    [GeneratedRegex(@"^lib/net(\d{1,3}\.\d)/")]
    private static partial Regex Framework();

    private FileStream Lock()
    {
        Directory.CreateDirectory(folder);
        var gate = new FileStream(
            Path.Combine(folder, ".lock"),
            FileMode.OpenOrCreate,
            FileAccess.ReadWrite,
            FileShare.None,
            1,
            FileOptions.DeleteOnClose
        );
        Tidy();
        return gate;
    }

    // Also undoes what a killed process left: an old version whose successor never arrived goes back.
    private void Tidy()
    {
        foreach (var path in Directory.GetDirectories(folder))
        {
            var name = Path.GetFileName(path);
            var home = name.StartsWith(OldMark, StringComparison.Ordinal)
                ? Path.Combine(folder, name[OldMark.Length..])
                : null;
            if (home is not null && !Directory.Exists(home))
            {
                Directory.Move(path, home);
            }
            else if (home is not null || name is ".adding" or ".removing")
            {
                Directory.Delete(path, recursive: true);
            }
        }
    }
}
