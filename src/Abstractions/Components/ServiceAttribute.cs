namespace Sampling;

/// <summary>Registers a class as a singleton that the components of its own plugin can have injected.</summary>
/// <remarks>Other plugins never see it, and it cannot replace a service of the host.</remarks>
/// <param name="contract">The type that constructors ask for; by default the class itself.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ServiceAttribute(Type? contract = null) : Attribute
{
    /// <summary>The type that constructors ask for, or null for the class itself.</summary>
    public Type? Contract { get; } = contract;
}
