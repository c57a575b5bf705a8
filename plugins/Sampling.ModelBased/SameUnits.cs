using System.Runtime.InteropServices;

namespace Sampling.ModelBased;

/// <summary>Compares sorted lists of units by their contents.</summary>
internal sealed class SameUnits : IEqualityComparer<int[]>
{
    public static SameUnits Comparer { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] units)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(units.AsSpan()));
        return hash.ToHashCode();
    }
}
