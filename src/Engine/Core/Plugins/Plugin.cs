using System.Reflection;
using System.Runtime.Loader;
using McMaster.NETCore.Plugins.Loader;
using Microsoft.Extensions.DependencyInjection;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Plugins;

/// <summary>
/// One plugin's folder. Its assembly is loaded on first use, in a context that shares only the contracts.
/// </summary>
internal sealed class Plugin
{
    private static readonly AssemblyName Contracts = typeof(IDesign).Assembly.GetName();
    private readonly Lazy<Loaded?> _loaded;
    private readonly PluginMetadata? _metadata;
    private readonly Action<string> _warn;

    public Plugin(string assemblyPath, IReadOnlyDictionary<Type, object> hostServices, Action<string> warn)
    {
        (AssemblyPath, Name, _warn) = (assemblyPath, Path.GetFileNameWithoutExtension(assemblyPath), warn);
        _loaded = new(() => Inspect() is null ? Load(hostServices) : null);
        try
        {
            _metadata = PluginMetadata.Read(assemblyPath);
        }
        catch (Exception error)
            when (error is BadImageFormatException or IOException or UnauthorizedAccessException or OverflowException)
        {
            Fail($"cannot be read as a .NET assembly ({PluginException.Describe(error)}). Install it again.");
            return;
        }

        if (
            _metadata.References.GetValueOrDefault(Contracts.Name!) is { } wanted
            && (wanted.Major, wanted.Minor).CompareTo((Contracts.Version!.Major, Contracts.Version.Minor)) > 0
        )
        {
            Fail(
                $"was built for {Contracts.Name} {wanted.ToString(3)}, which is newer than this program's {Contracts.Version.ToString(3)}. Update Sampling."
            );
        }
    }

    public string Name { get; }

    public string AssemblyPath { get; }

    public string Folder => Path.GetDirectoryName(AssemblyPath)!;

    public Version? Version =>
        _metadata is { Version: var version } ? new(version.Major, version.Minor, version.Build) : null;

    /// <summary>Why the plugin cannot be used, as far as is known yet.</summary>
    public PluginException? Fault { get; private set; }

    public bool IsLoaded => _loaded is { IsValueCreated: true, Value: not null };

    /// <summary>Its components, which loads it. None if it is faulty.</summary>
    public IReadOnlyList<ComponentInfo> Components => _loaded.Value?.Components ?? [];

    /// <summary>Whether its metadata leaves it possible that it has such a component.</summary>
    public bool MayHave(ComponentKind kind, string name) =>
        _metadata is not null
        && _metadata.Components.Exists(component =>
            component.Names.Contains(name, StringComparer.OrdinalIgnoreCase)
            && component.Interfaces?.Contains(kind.Contract.FullName!) != false
        );

    /// <summary>The fault that its files show, without loading it; null if they look sound.</summary>
    public PluginException? Inspect()
    {
        if (Fault is null && _metadata!.Components.Count == 0)
        {
            Fail("has no components. Mark a public class with [Component(\"id\")].");
        }

        if (Fault is null && MissingDependency() is { } missing)
        {
            Fail($"needs {missing}.dll, which is not in its folder. Install the whole output of `dotnet publish`.");
        }

        return Fault;
    }

    public bool Owns(Assembly assembly) =>
        IsLoaded && AssemblyLoadContext.GetLoadContext(assembly) == _loaded.Value!.Context;

    public object Construct(Type type, object? options) =>
        ActivatorUtilities.CreateInstance(_loaded.Value!.Services, type, options is null ? [] : [options]);

    private Loaded? Load(IReadOnlyDictionary<Type, object> hostServices)
    {
        try
        {
            // PluginLoader would also parse runtime configs for probing paths, which a plugin's own folder makes
            // needless, in a tenth of a small study's time.
            var assembly = new AssemblyLoadContextBuilder()
                .SetMainAssemblyPath(AssemblyPath)
                .PreferDefaultLoadContextAssembly(Contracts)
                .Build()
                .LoadFromAssemblyPath(AssemblyPath);
            var services = new ServiceCollection();
            var components = new List<ComponentInfo>();
            foreach (var type in assembly.GetExportedTypes())
            {
                if (type.GetCustomAttribute<ComponentAttribute>() is { } mark)
                {
                    components.AddRange(ComponentInfo.Declare(this, type, mark));
                }

                if (type.GetCustomAttribute<ServiceAttribute>() is { } service)
                {
                    if (service.Contract is not null && hostServices.ContainsKey(service.Contract))
                    {
                        _warn(
                            $"plugin '{Name}' registers its own {service.Contract.Name}, which is a service of the host. The host's is used."
                        );
                        continue;
                    }

                    services.AddSingleton(service.Contract ?? type, type);
                }
            }

            foreach (var (contract, instance) in hostServices)
            {
                services.AddSingleton(contract, instance);
            }

            return new(AssemblyLoadContext.GetLoadContext(assembly)!, services.BuildServiceProvider(), components);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            return Fail($"cannot be loaded ({PluginException.Describe(error)})");
        }
    }

    // A dependency would otherwise be missed only when the code that needs it first runs, or be taken from the host.
    private string? MissingDependency()
    {
        var framework = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        return _metadata!.References.Keys.FirstOrDefault(name =>
            name != Contracts.Name
            && !File.Exists(Path.Combine(framework, name + ".dll"))
            && !Directory.EnumerateFiles(Folder, name + ".dll", SearchOption.AllDirectories).Any()
        );
    }

    private Loaded? Fail(string fault)
    {
        Fault = new(Name, fault);
        _warn(Fault.Message);
        return null;
    }

    private sealed record Loaded(
        AssemblyLoadContext Context,
        IServiceProvider Services,
        List<ComponentInfo> Components
    );
}
