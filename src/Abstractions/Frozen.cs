using System.Runtime.InteropServices;

namespace Sampling;

/// <summary>Hands arrays over to the contracts without a copy.</summary>
public static class Frozen
{
    /// <summary>Wraps an array that nobody will write to again.</summary>
    public static ImmutableArray<T> Freeze<T>(this T[] array) => ImmutableCollectionsMarshal.AsImmutableArray(array);
}
