namespace Sampling;

/// <summary>
/// Marks an option that was added to correct a default, and names the value that gives the old results.
/// </summary>
/// <remarks>
/// A run recorded before the option existed is repeated with that value. The option needs a default that is not null,
/// or a <see cref="DefaultComponentAttribute"/>, so that every later run records it.
/// </remarks>
/// <param name="value">The former value, as YAML.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class FormerlyAttribute(string value) : Attribute
{
    /// <summary>The former value, as YAML.</summary>
    public string Value { get; } = value;
}
