using System.Collections.Concurrent;
using Sampling.Engine.Core.Config;

namespace Sampling.Engine.Core.Components;

/// <summary>Builds components that code names, as opposed to a config.</summary>
internal sealed class ComponentFactory(ComponentRegistry registry) : IComponentFactory, ITableReader
{
    // Components are immutable, and a composite design may ask for the same one in every stratum.
    private readonly ConcurrentDictionary<(Type, string), object> _built = new();

    public T Create<T>(string specification)
        where T : class => Configure<T>(specification).Value;

    public Configured<T> Configure<T>(string specification)
        where T : class =>
        (Configured<T>)
            _built.GetOrAdd((typeof(T), specification), _ =>
                Bind<Configured<T>>(YamlReader.Parse(specification, _ => null))
            );

    public ITable Open(string path) =>
        Bind<TableSection>(new ScalarNode(path, null, IsQuoted: true)).Open(IDiagnostics.None);

    private T Bind<T>(Node node) => new Binder(registry, Environment.CurrentDirectory).Require<T>(node);
}
