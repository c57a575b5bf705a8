namespace Sampling;

/// <summary>
/// Says that a record is written as the value of just one of its options: a set of pairs goes to its dictionary, a
/// number to its number, and a word to its enum.
/// </summary>
/// <remarks>As the value of a dictionary it may be null, and a list of names then stands for the keys alone.</remarks>
[AttributeUsage(AttributeTargets.Class)]
public sealed class OneOfAttribute : Attribute;
