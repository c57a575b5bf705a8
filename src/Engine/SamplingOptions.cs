using System.Reflection;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine;

/// <summary>Where Sampling finds its components: in plugin folders, and in the program itself.</summary>
/// <remarks>Each plugin folder holds <c>Name/Name.dll</c>.</remarks>
public sealed class SamplingOptions
{
    private readonly List<Type> _components = [];

    /// <summary>
    /// The folder of the user's own plugins: <c>plugins</c> under <c>SAMPLING_HOME</c>, or else under
    /// <c>~/.sampling</c>.
    /// </summary>
    public static string UserFolder => Path.Combine(Home, "plugins");

    /// <summary>
    /// Whether to look in <c>plugins</c> beside the program, in <see cref="UserFolder"/> and in
    /// <c>SAMPLING_PLUGINS</c>.
    /// </summary>
    public bool UseDefaultFolders { get; set; } = true;

    /// <summary>
    /// Whether to keep the bundled methods, in <c>plugins</c> beside the program, when
    /// <see cref="UseDefaultFolders"/> is off. The program then depends on nothing that its user has installed.
    /// </summary>
    public bool UseBundledPlugins { get; set; }

    /// <summary>
    /// Further folders, which must exist. Of two plugins with one name the later is used, with a warning.
    /// </summary>
    public IList<string> PluginFolders { get; } = [];

    internal static string BundledFolder => Path.Combine(AppContext.BaseDirectory, "plugins");

    internal IReadOnlyList<Type> Components => _components;

    private static string Home
    {
        get
        {
            if (Environment.GetEnvironmentVariable("SAMPLING_HOME") is { Length: > 0 } home)
            {
                return home;
            }

            var profile = Environment.GetFolderPath(
                Environment.SpecialFolder.UserProfile,
                Environment.SpecialFolderOption.DoNotVerify
            );
            return Path.Combine(profile, ".sampling");
        }
    }

    /// <summary>Registers a component of the program itself. Its assembly counts as a plugin of that name.</summary>
    /// <typeparam name="TComponent">A class marked with <see cref="ComponentAttribute"/>.</typeparam>
    /// <exception cref="ArgumentException">The class is not a component.</exception>
    public SamplingOptions AddComponent<TComponent>()
        where TComponent : class => Add(typeof(TComponent));

    /// <summary>Registers every class of an assembly that is marked with <see cref="ComponentAttribute"/>.</summary>
    /// <exception cref="ArgumentException">The assembly has no components.</exception>
    public SamplingOptions AddComponents(Assembly assembly)
    {
        var marked = assembly.GetTypes().Where(type => type.IsDefined(typeof(ComponentAttribute))).ToList();
        if (marked.Count == 0)
        {
            throw new ArgumentException(
                $"{assembly.GetName().Name} has no class marked with [Component(\"id\")].",
                nameof(assembly)
            );
        }

        marked.ForEach(type => Add(type));
        return this;
    }

    internal IEnumerable<string> Folders()
    {
        if (PluginFolders.FirstOrDefault(folder => !Directory.Exists(folder)) is { } missing)
        {
            throw new InputException($"the plugin folder '{missing}' does not exist.");
        }

        if (UseDefaultFolders)
        {
            var listed = Environment.GetEnvironmentVariable("SAMPLING_PLUGINS") ?? "";
            return
            [
                BundledFolder,
                UserFolder,
                .. listed.Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries),
                .. PluginFolders,
            ];
        }

        if (UseBundledPlugins && !Directory.Exists(BundledFolder))
        {
            throw new InputException(
                $"the bundled plugins are not in '{BundledFolder}'. Reference the package Sampling.Plugins."
            );
        }

        return UseBundledPlugins ? [BundledFolder, .. PluginFolders] : PluginFolders;
    }

    private SamplingOptions Add(Type type)
    {
        if (
            !type.IsDefined(typeof(ComponentAttribute))
            || !type.GetInterfaces().Any(contract => ComponentKind.Of(contract) is not null)
        )
        {
            throw new ArgumentException(
                $"{type.Name} is not a component. "
                    + "Mark it with [Component(\"id\")], and implement a contract such as IDesign."
            );
        }

        if (!_components.Contains(type))
        {
            _components.Add(type);
        }

        return this;
    }
}
