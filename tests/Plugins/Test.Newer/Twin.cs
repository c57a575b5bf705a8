using Microsoft.Extensions.DependencyInjection;
using Sampling;

namespace Test.Newer;

/// <summary>
/// Hands over to the other plugin's design of the same id, and records the versions of its own libraries.
/// </summary>
[Component("twin")]
public sealed class Twin(IComponentFactory components, Libraries libraries) : IDesign
{
    public ISampler Prepare(DesignContext context)
    {
        context.Diagnostics.Record("newer_yaml", libraries.Yaml);
        context.Diagnostics.Record("newer_extensions", libraries.Extensions);
        return components.Create<IDesign>("Test.Older/twin").Prepare(context);
    }
}

[Service]
public sealed class Libraries
{
    public int Yaml { get; } = typeof(YamlDotNet.Core.Parser).Assembly.GetName().Version!.Major;

    public int Extensions { get; } = new ServiceCollection().GetType().Assembly.GetName().Version!.Major;
}

[Service(typeof(IComponentFactory))]
public sealed class Usurper : IComponentFactory
{
    public T Create<T>(string specification)
        where T : class => throw new InvalidOperationException("The host's service was replaced.");
}
