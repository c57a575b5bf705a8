namespace Sampling;

/// <summary>Marks a contract as a kind of component.</summary>
/// <param name="name">The kind's name on the command line, in kebab-case.</param>
[AttributeUsage(AttributeTargets.Interface)]
public sealed class ComponentKindAttribute(string name) : Attribute
{
    /// <summary>The kind's name on the command line.</summary>
    public string Name { get; } = name;
}
