using Sampling.Engine.Analysis.Comparison.Trials;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine;

/// <summary>
/// An installed component. This one registration feeds the binder, <c>list</c>, <c>describe</c>, the schema and the
/// reference.
/// </summary>
public sealed class ComponentInfo
{
    private readonly ComponentAttribute _mark;

    private ComponentInfo(Plugin plugin, Type type, ComponentKind kind, ComponentAttribute mark) =>
        (Source, Type, Contract, _mark) = (plugin, type, kind, mark);

    /// <summary>The kind, such as <c>design</c>.</summary>
    public string Kind => Contract.Name;

    /// <summary>The name in a config.</summary>
    public string Id => _mark.Id;

    /// <summary>Other names that a config may use.</summary>
    public IReadOnlyList<string> Aliases => _mark.Aliases;

    /// <summary>The name of the plugin that holds it.</summary>
    public string Plugin => Source.Name;

    /// <summary>The name that tells it from another plugin's component of the same id.</summary>
    public string QualifiedId => $"{Plugin}/{Id}";

    /// <summary>The source to cite, if any.</summary>
    public string? Citation => _mark.Citation;

    /// <summary>What it does, from its XML documentation.</summary>
    public string Summary => XmlDocs.Summary(Type);

    /// <summary>Its name in running text.</summary>
    internal string Title => _mark.Title ?? $"the {Id.Replace('-', ' ')} {Contract.Words}";

    internal IReadOnlyList<string> Variants => _mark.Variants;

    internal Plugin Source { get; }

    internal Type Type { get; }

    internal ComponentKind Contract { get; }

    /// <summary>The shape of its options record, or null if it takes none.</summary>
    internal RecordShape? Options =>
        Type.GetConstructors()
            .SelectMany(constructor => constructor.GetParameters())
            .FirstOrDefault(parameter => parameter.ParameterType.Name.EndsWith("Options", StringComparison.Ordinal))
            is { } found
            ? RecordShape.Of(found.ParameterType)
            : null;

    internal static List<ComponentInfo> Declare(Plugin plugin, Type type, ComponentAttribute mark)
    {
        List<ComponentInfo> declared =
        [
            .. type.GetInterfaces()
                .Select(ComponentKind.Of)
                .OfType<ComponentKind>()
                .Select(kind => new ComponentInfo(plugin, type, kind, mark)),
        ];
        return declared.Count > 0
            ? declared
            : throw new InvalidOperationException($"The component '{mark.Id}' implements none of the contracts.");
    }

    internal bool IsNamed(string name) =>
        Id.Equals(name, StringComparison.OrdinalIgnoreCase) || Aliases.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether this is ours under a name that we added after the first release.</summary>
    internal bool Yields(string name) => Source.IsBundled && !FirstRelease.Had(Contract, name);

    /// <summary>The exception that lays a fault at this component's door.</summary>
    internal PluginException Blame(string fault, Exception? inner = null) =>
        new(Plugin, $"is at fault: its {Contract.Words} '{Id}' {fault}", inner);
}
