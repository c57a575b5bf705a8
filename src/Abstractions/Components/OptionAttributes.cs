namespace Sampling;

/// <summary>Names the component that an option takes when the config leaves it out.</summary>
/// <param name="id">The component's id.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class DefaultComponentAttribute(string id) : Attribute
{
    /// <summary>The component's id.</summary>
    public string Id { get; } = id;
}

/// <summary>
/// Says that an option names columns of the frame, so that they are checked early and read in one pass.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class ColumnAttribute : Attribute
{
    /// <summary>Whether the component reads the column as labels rather than numbers.</summary>
    public bool Text { get; set; }
}

/// <summary>Names columns that a component adds to the frame it hands to the component in this option.</summary>
/// <param name="names">The added columns.</param>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class AddsColumnsAttribute(params string[] names) : Attribute
{
    /// <summary>The added columns.</summary>
    public IReadOnlyList<string> Names { get; } = names;
}

/// <summary>
/// Says that an option is the path of an input: it arrives resolved against the config, and the manifest records its
/// hash.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class InputFileAttribute : Attribute;

/// <summary>Lets a bare value or list stand for a whole record, with the value going to this option.</summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class ShorthandAttribute : Attribute;
