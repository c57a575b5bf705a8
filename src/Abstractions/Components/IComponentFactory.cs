namespace Sampling;

/// <summary>
/// A service of the host that builds installed components, so that plugins compose without referencing each other.
/// </summary>
public interface IComponentFactory
{
    /// <summary>Builds a component from its id, or from YAML such as <c>{type: pps, size: area}</c>.</summary>
    /// <typeparam name="T">The contract of the component's kind.</typeparam>
    /// <exception cref="InputException">No such component is installed, or its options are wrong.</exception>
    T Create<T>(string specification)
        where T : class;
}
