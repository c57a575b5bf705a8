using System.Collections.Concurrent;
using System.Reflection;
using McMaster.NETCore.Plugins.Loader;

namespace Sampling.Engine.Core.Plugins;

/// <summary>A plugin's assembly on disk, which is read and loaded at most once. Thread-safe.</summary>
/// <remarks>
/// All the registries of a process share the bundled ones. The runtime gives a file's precompiled code only to the
/// first context that loads it, so a second would compile it all again. Any other plugin may be replaced while a program
/// runs, or keep state, and so is loaded anew.
/// </remarks>
internal sealed class PluginFile
{
    private static readonly ConcurrentDictionary<string, PluginFile> Bundled = new();

    private readonly string _path;
    private readonly bool _isBundled;
    private readonly Lock _loading = new();
    private PluginMetadata? _metadata;
    private Assembly? _assembly;

    private PluginFile(string path, bool isBundled) => (_path, _isBundled) = (path, isBundled);

    /// <summary>The assembly that every plugin shares with the host.</summary>
    public static AssemblyName Contracts { get; } = typeof(IDesign).Assembly.GetName();

    // A third party's plugin may lie in the same folder, under a name of its own.
    public static PluginFile At(string path) =>
        path.StartsWith(Path.Combine(SamplingOptions.BundledFolder, "Sampling."), StringComparison.Ordinal)
            ? Bundled.GetOrAdd(path, bundled => new(bundled, isBundled: true))
            : new(path, isBundled: false);

    public PluginMetadata ReadMetadata() => _metadata ??= PluginMetadata.Read(_path);

    /// <summary>Loads it in a context of its own, which shares only the contracts.</summary>
    public Assembly Load()
    {
        lock (_loading)
        {
            // PluginLoader would also parse runtime configs for probing paths, which a plugin's own folder makes
            // needless, in a tenth of a small study's time. Sharing all that the contracts refer to, however
            // indirectly, loads thirty assemblies, and a bundled plugin carries a copy of none.
            return _assembly ??= new AssemblyLoadContextBuilder()
                .SetMainAssemblyPath(_path)
                .IsLazyLoaded(_isBundled)
                .PreferDefaultLoadContextAssembly(Contracts)
                .IsLazyLoaded(false)
                .Build()
                .LoadFromAssemblyPath(_path);
        }
    }
}
