using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Sampling.Engine.Core.Config;
using Sampling.Engine.Core.Plugins;

namespace Sampling.Engine.Core.Components;

/// <summary>Builds components that code names, as opposed to a config. Each run has its own. Thread-safe.</summary>
/// <param name="registry">The components.</param>
/// <param name="recorded">The rules of a recorded run, when one is repeated.</param>
internal sealed class ComponentFactory(ComponentRegistry registry, RecordedRules? recorded = null)
    : IComponentFactory,
        ITableReader
{
    private static readonly ConditionalWeakTable<object, IReadOnlyList<ComponentInfo>> Origins = [];

    // Components are immutable, and a composite design may ask for the same one in every stratum.
    private readonly ConcurrentDictionary<Request, object> _built = new();
    private readonly ConcurrentDictionary<string, string> _correctedDefaults = new();

    public ComponentRegistry Registry => registry;

    public RecordedRules? Recorded => recorded;

    /// <summary>
    /// The value of each <see cref="FormerlyAttribute"/> option of what has been built, for the record.
    /// </summary>
    public IReadOnlyDictionary<string, string> CorrectedDefaults =>
        new SortedDictionary<string, string>(_correctedDefaults, StringComparer.Ordinal);

    /// <summary>The registrations of a component and of those nested in it; null if no binder built it.</summary>
    public static IReadOnlyList<ComponentInfo>? PartsOf(object component) =>
        Origins.TryGetValue(component, out var parts) ? parts : null;

    public static void Remember(object component, IReadOnlyList<ComponentInfo> parts) =>
        Origins.AddOrUpdate(component, parts);

    /// <summary>
    /// A component that our own code asks for. A third party's of the same id does not displace ours.
    /// </summary>
    public Configured<T> Configure<T>(string specification)
        where T : class => Build<T>(specification, Precedence.OfSampling);

    /// <summary>A component that a user names, as a config would.</summary>
    public Configured<T> Named<T>(string specification)
        where T : class => Build<T>(specification, Precedence.OfUser);

    public T Create<T>(string specification)
        where T : class => Named<T>(specification).Value;

    /// <summary>A component that a prepared object asks for, which means its own plugin's first.</summary>
    public Configured<T> AskedFor<T>(string specification, object asker)
        where T : class => Build<T>(specification, Precedence.OfCode(registry.OwnerOf(asker.GetType())));

    /// <summary>The estimator that suits a sampler.</summary>
    public Configured<IEstimator> DefaultEstimator(ISampler sampler) =>
        sampler.Traits.Estimator is { } own
            ? AskedFor<IEstimator>(own, sampler)
            : Configure<IEstimator>(sampler.DefaultEstimator());

    /// <summary>The variance estimator that an estimator calls for, or else the one that suits the sampler.</summary>
    public Configured<IVarianceEstimator> DefaultVariance(ISampler sampler, IPreparedEstimator estimator)
    {
        if (estimator.Variance is { } needed)
        {
            return AskedFor<IVarianceEstimator>(needed, estimator);
        }

        return sampler.Traits.Variance is { } own
            ? AskedFor<IVarianceEstimator>(own, sampler)
            : Configure<IVarianceEstimator>(sampler.DefaultVariance());
    }

    /// <summary>A file that code names, with the format that its extension says.</summary>
    public TableSection Table(string path) =>
        Bind<TableSection>(new ScalarNode(path, null, IsQuoted: true), Precedence.OfUser);

    public ITable Open(string path) => Table(path).Open(IDiagnostics.None);

    /// <summary>What the host offers to a plugin's constructors.</summary>
    public IReadOnlyDictionary<Type, object> ServicesFor(Plugin plugin) =>
        new Dictionary<Type, object>
        {
            [typeof(IComponentFactory)] = new OfPlugin(this, plugin),
            [typeof(ITableReader)] = this,
        };

    private Configured<T> Build<T>(string specification, Precedence asker) =>
        (Configured<T>)
            _built.GetOrAdd(new(typeof(T), specification, asker), _ =>
                Bind<Configured<T>>(YamlReader.Parse(specification, _ => null), asker)
            );

    private T Bind<T>(Node node, Precedence asker)
    {
        var binder = new Binder(this, Environment.CurrentDirectory)
        {
            Asker = asker,
            CorrectedDefaults = _correctedDefaults,
        };
        var value = binder.Require<T>(node);
        binder.Warnings.ForEach(registry.Warn);
        return value;
    }

    private sealed record Request(Type Contract, string Specification, Precedence Asker);

    private sealed class OfPlugin(ComponentFactory factory, Plugin plugin) : IComponentFactory
    {
        public T Create<T>(string specification)
            where T : class => factory.Build<T>(specification, Precedence.OfCode(plugin)).Value;
    }
}
