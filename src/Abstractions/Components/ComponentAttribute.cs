namespace Sampling;

/// <summary>Registers a public class as a component that a config can name.</summary>
/// <remarks>
/// The kind comes from the contract that the class implements, and the summary from its XML documentation. A
/// constructor parameter whose type name ends in <c>Options</c> is bound from the config; the rest are injected.
/// </remarks>
/// <param name="id">The name in a config, in kebab-case.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ComponentAttribute(string id) : Attribute
{
    /// <summary>The name in a config, unique within its kind.</summary>
    public string Id { get; } = id;

    /// <summary>Other names that a config may use.</summary>
    public string[] Aliases { get; set; } = [];

    /// <summary>
    /// Options that <c>advise</c> should try beside the defaults, each as YAML such as <c>starts: 3</c>. A name such as
    /// <c>$column</c> stands for each of the user's columns in turn.
    /// </summary>
    public string[] Variants { get; set; } = [];

    /// <summary>
    /// The method's name in a methods paragraph, to follow "by" or "with", such as <c>the cube method</c>. By default
    /// the words of the id, with the kind.
    /// </summary>
    public string? Title { get; set; }

    /// <summary>The source to cite, by author and year.</summary>
    public string? Citation { get; set; }
}
