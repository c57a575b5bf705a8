using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Loader;
using Microsoft.Extensions.DependencyInjection;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Files;

namespace Sampling.Engine.Core.Plugins;

/// <summary>
/// An assembly of components: one in a plugin's folder, which is loaded on first use in a context that shares only the
/// contracts, or one of the host program.
/// </summary>
internal sealed class Plugin
{
    private const string BundledMark = "SamplingBundled";

    private readonly Lazy<Loaded?> _loaded;
    private readonly PluginMetadata? _metadata;
    private readonly Action<string> _warn;
    private readonly bool _isOfHost;
    private readonly ConcurrentDictionary<string, string?> _hashes = new();

    /// <summary>A plugin in a folder.</summary>
    /// <param name="assemblyPath">Its assembly.</param>
    /// <param name="hostServices">Gives the services that the host offers it, by their contracts.</param>
    /// <param name="warn">Told of its faults.</param>
    public Plugin(
        string assemblyPath,
        Func<Plugin, IReadOnlyDictionary<Type, object>> hostServices,
        Action<string> warn
    )
    {
        AssemblyPath = assemblyPath;
        Name = Path.GetFileNameWithoutExtension(assemblyPath);
        _warn = warn;
        var file = PluginFile.At(assemblyPath);
        _loaded = new(() => Inspect() is null ? LoadFromFolder(file, hostServices(this)) : null);
        try
        {
            _metadata = file.ReadMetadata();
        }
        catch (Exception error)
            when (error is BadImageFormatException or IOException or UnauthorizedAccessException or OverflowException)
        {
            Fail($"cannot be read as a .NET assembly ({PluginException.Describe(error)}). Install it again.");
            return;
        }

        CheckContractVersion(_metadata);
    }

    /// <summary>Some components of one assembly of the host program.</summary>
    public Plugin(
        Assembly assembly,
        IReadOnlyList<Type> components,
        Func<Plugin, IReadOnlyDictionary<Type, object>> hostServices,
        Action<string> warn
    )
    {
        AssemblyPath = assembly.Location;
        Name = assembly.GetName().Name!;
        _warn = warn;
        _isOfHost = true;
        _metadata = PluginMetadata.Of(assembly, components);
        _loaded = new(() => Register(assembly, components, assembly.GetTypes(), hostServices(this)));
    }

    public string Name { get; }

    /// <summary>Its file; empty for a host program that is published as a single file.</summary>
    public string AssemblyPath { get; }

    public string Folder => Path.GetDirectoryName(AssemblyPath) ?? AppContext.BaseDirectory;

    /// <summary>Its version, with any pre-release label; null if its file cannot be read.</summary>
    public string? Version => _metadata?.Version;

    /// <summary>Its components as its metadata declares them, which runs none of its code.</summary>
    public IReadOnlyList<DeclaredComponent> Declared => _metadata?.Components ?? [];

    /// <summary>Why the plugin cannot be used, as far as is known yet.</summary>
    public PluginException? Fault { get; private set; }

    public bool IsLoaded => _loaded is { IsValueCreated: true, Value: not null };

    /// <summary>Whether it is one of ours, as the build of the bundled plugins marks them. Asking loads it.</summary>
    public bool IsBundled => _loaded.Value?.IsBundled ?? false;

    /// <summary>Its components, which loads it. None if it is faulty.</summary>
    public IReadOnlyList<ComponentInfo> Components => _loaded.Value?.Components ?? [];

    /// <summary>Whether its metadata leaves it possible that it has such a component.</summary>
    public bool MayHave(ComponentKind kind, string name) =>
        _metadata is not null
        && _metadata.Components.Exists(component => component.MayBe(kind.Contract) && component.IsNamed(name));

    /// <summary>Its tasks. It is loaded only if one of them may inherit the contract from a base class.</summary>
    public List<DeclaredComponent> Tasks()
    {
        if (_metadata is not { MentionsTasks: true })
        {
            return [];
        }

        bool InheritsContract(DeclaredComponent declared) =>
            Components.Any(info => info.Contract.Contract == typeof(ITask) && info.Id == declared.Id);
        return _metadata.Components.FindAll(declared =>
            declared.MayBe(typeof(ITask)) && (declared.Interfaces is not null || InheritsContract(declared))
        );
    }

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

    /// <summary>Whether an assembly is this plugin's, or one of its own dependencies.</summary>
    public bool Owns(Assembly assembly)
    {
        if (!IsLoaded)
        {
            return false;
        }

        var own = _loaded.Value!.Assembly;
        return _isOfHost
            ? assembly == own
            : AssemblyLoadContext.GetLoadContext(assembly) == AssemblyLoadContext.GetLoadContext(own);
    }

    /// <summary>
    /// Adds the SHA-256 of its assembly, under its name. A third party's libraries that have been loaded follow, as
    /// <c>Name/Library.dll</c>.
    /// </summary>
    public void AddHashes(Dictionary<string, string> hashes)
    {
        if (!IsLoaded || AssemblyPath == "")
        {
            return;
        }

        var own = _loaded.Value!.Assembly;
        var libraries = _isOfHost || IsBundled ? [] : AssemblyLoadContext.GetLoadContext(own)!.Assemblies;
        var keys = libraries
            .Where(library => library != own && !library.IsDynamic && library.Location != "")
            .Select(library => $"{Name}/{FilePaths.Portable(Folder, library.Location)}")
            .Order(StringComparer.Ordinal)
            .Prepend(Name);
        foreach (var key in keys)
        {
            if (Hash(key) is { } hash)
            {
                hashes.Add(key, hash);
            }
        }
    }

    /// <summary>The hash of the file that a key of <see cref="AddHashes"/> names, or null if it is not there.</summary>
    public string? Hash(string key)
    {
        var path = key == Name ? AssemblyPath : Path.Combine(Folder, key[(Name.Length + 1)..]);
        return _hashes.GetOrAdd(key, _ => File.Exists(path) ? FilePaths.Sha256(path) : null);
    }

    /// <summary>Builds a component, with the host's services of the run that it is for.</summary>
    public object Construct(Type type, object? options, IReadOnlyDictionary<Type, object> hostServices) =>
        ActivatorUtilities.CreateInstance(
            new ServicesOfRun(hostServices, _loaded.Value!.Services),
            type,
            options is null ? [] : [options]
        );

    private void CheckContractVersion(PluginMetadata metadata)
    {
        var present = PluginFile.Contracts.Version!;
        if (
            metadata.References.GetValueOrDefault(PluginFile.Contracts.Name!) is { } wanted
            && new Version(wanted.Major, wanted.Minor) > new Version(present.Major, present.Minor)
        )
        {
            Fail(
                $"was built for {PluginFile.Contracts.Name} {wanted.ToString(3)}, which is newer than this program's "
                    + $"{present.ToString(3)}. Update Sampling."
            );
        }
    }

    private Loaded? LoadFromFolder(PluginFile file, IReadOnlyDictionary<Type, object> hostServices)
    {
        try
        {
            var assembly = file.Load();
            var types = assembly.GetExportedTypes();
            return Register(assembly, types, types, hostServices);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            Fail($"cannot be loaded ({PluginException.Describe(error)})");
            return null;
        }
    }

    private Loaded Register(
        Assembly assembly,
        IEnumerable<Type> componentTypes,
        IEnumerable<Type> serviceTypes,
        IReadOnlyDictionary<Type, object> hostServices
    )
    {
        var components = new List<ComponentInfo>();
        foreach (var type in componentTypes)
        {
            if (type.GetCustomAttribute<ComponentAttribute>() is { } mark)
            {
                components.AddRange(ComponentInfo.Declare(this, type, mark));
            }
        }

        var isBundled = assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Any(mark => mark.Key == BundledMark);
        return new(assembly, Services(serviceTypes, hostServices), components, isBundled);
    }

    private ServiceProvider Services(IEnumerable<Type> types, IReadOnlyDictionary<Type, object> hostServices)
    {
        var services = new ServiceCollection();
        foreach (var type in types)
        {
            if (type.GetCustomAttribute<ServiceAttribute>() is not { } service)
            {
                continue;
            }

            if (service.Contract is not null && hostServices.ContainsKey(service.Contract))
            {
                _warn(
                    $"plugin '{Name}' registers its own {service.Contract.Name}, which is a service of the "
                        + "host. The host's is used."
                );
                continue;
            }

            services.AddSingleton(service.Contract ?? type, type);
        }

        foreach (var (contract, instance) in hostServices)
        {
            services.AddSingleton(contract, instance);
        }

        return services.BuildServiceProvider();
    }

    // A dependency would otherwise be missed only when the code that needs it first runs, or be taken from the host.
    private string? MissingDependency()
    {
        var framework = Path.GetDirectoryName(typeof(object).Assembly.Location)!;
        bool IsPresent(string name) =>
            name == PluginFile.Contracts.Name
            || File.Exists(Path.Combine(framework, name + ".dll"))
            || Directory.EnumerateFiles(Folder, name + ".dll", SearchOption.AllDirectories).Any();
        return _metadata!.References.Keys.FirstOrDefault(name => !IsPresent(name));
    }

    private void Fail(string fault)
    {
        Fault = new(Name, fault);
        _warn(Fault.Message);
    }

    private sealed record Loaded(
        Assembly Assembly,
        IServiceProvider Services,
        List<ComponentInfo> Components,
        bool IsBundled
    );

    private sealed class ServicesOfRun(IReadOnlyDictionary<Type, object> host, IServiceProvider own) : IServiceProvider
    {
        public object? GetService(Type serviceType) =>
            host.GetValueOrDefault(serviceType) ?? own.GetService(serviceType);
    }
}
